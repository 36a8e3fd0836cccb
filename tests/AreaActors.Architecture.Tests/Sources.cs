using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace AreaActors.Architecture.Tests;

/// <summary>A folder of a project, such as Planning/Grids. The folder is empty for the project's top level.</summary>
internal sealed record Place(string Project, string Folder)
{
    /// <summary>Null for what a library declares.</summary>
    public static Place? Of(ISymbol symbol) => symbol.Locations is [{ SourceTree: { } file }, ..] ? Of(file) : null;

    public static Place Of(SyntaxTree file)
    {
        var parts = file.FilePath.Split('/');
        return new Place(parts[0], string.Join('/', parts[1..^1]));
    }

    public override string ToString() => $"{Project}/{Folder}".TrimEnd('/');
}

/// <summary>A line of code that names a type or a member.</summary>
/// <param name="Line">The file and line, for messages.</param>
/// <param name="From">The folder of that file.</param>
/// <param name="User">The member or type whose declaration holds the line.</param>
/// <param name="Used">What it names.</param>
internal sealed record Use(string Line, Place From, ISymbol User, ISymbol Used)
{
    public override string ToString() => $"{Line} uses {Used.ToDisplayString()}";
}

/// <summary>
/// The code under src, as the compiler understands it. Tools that read assemblies, such as ArchUnitNET, would not do: an
/// assembly does not show a public type's folder, nor where a constant came from.
/// </summary>
internal sealed class Sources
{
    private const string ImplicitUsings = """
        global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq;
        global using System.Net.Http; global using System.Threading; global using System.Threading.Tasks;
        """;

    private readonly CSharpCompilation compilation;

    private Sources(CSharpCompilation compilation, IEnumerable<SyntaxTree> files)
    {
        this.compilation = compilation;
        var models = files.Select(file => compilation.GetSemanticModel(file)).ToList();
        Uses = [.. models.SelectMany(UsesIn)];
        Types = [.. models.SelectMany(TypesIn)];
    }

    public static Sources Product { get; } = Read();

    public IReadOnlyList<Use> Uses { get; }

    /// <summary>The types that are not nested in another.</summary>
    public IReadOnlyList<INamedTypeSymbol> Types { get; }

    /// <summary>Types and namespaces that were not found. Their uses would go unchecked.</summary>
    public IEnumerable<string> Unresolved =>
        compilation.GetDeclarationDiagnostics().Where(error => error.Id is "CS0234" or "CS0246").Select(error => $"{error}");

    /// <summary>Only the given file, compiled as if it were added to the product.</summary>
    public static Sources Added(string path, string code)
    {
        var file = CSharpSyntaxTree.ParseText(code, path: path);
        return new Sources(Product.compilation.AddSyntaxTrees(file), [file]);
    }

    private static Sources Read()
    {
        var configuration = typeof(Sources).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;
        var (written, generated) = (new List<SyntaxTree>(), new List<SyntaxTree>());
        foreach (var file in Directory.EnumerateFiles(Repository.PathOf("src"), "*.cs", SearchOption.AllDirectories).Order())
        {
            var path = Path.GetRelativePath(Repository.PathOf("src"), file).Replace('\\', '/')["AreaActors.".Length..];
            var (parts, code) = (path.Split('/'), File.ReadAllText(file));
            if (parts[1] is not ("obj" or "bin"))
            {
                written.Add(CSharpSyntaxTree.ParseText(code, path: path));
            }
            else if (parts[2] == configuration && code.Contains("by the protocol buffer compiler", StringComparison.Ordinal))
            {
                generated.Add(CSharpSyntaxTree.ParseText(code, path: PathOfProto(parts[0], parts[^1])));
            }
        }

        var libraries = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path).Split('.')[0] is not ("AreaActors" or "area-actors"))
            .Select(path => MetadataReference.CreateFromFile(path));
        SyntaxTree[] all = [.. written, .. generated, CSharpSyntaxTree.ParseText(ImplicitUsings)];
        return new Sources(CSharpCompilation.Create("Product", all, libraries), written);
    }

    /// <summary>Generated classes belong to the folder of their .proto file.</summary>
    private static string PathOfProto(string project, string generatedName)
    {
        var root = Repository.PathOf($"src/AreaActors.{project}");
        var name = Path.ChangeExtension(generatedName, "proto");
        var proto = Directory
            .EnumerateFiles(root, "*.proto", SearchOption.AllDirectories)
            .First(file => Path.GetFileName(file).Replace("_", "").Equals(name, StringComparison.OrdinalIgnoreCase));
        return $"{project}/{Path.GetRelativePath(root, proto).Replace('\\', '/')}";
    }

    private static IEnumerable<INamedTypeSymbol> TypesIn(SemanticModel model) =>
        model
            .SyntaxTree.GetRoot()
            .DescendantNodes(node => node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax)
            .Select(node => model.GetDeclaredSymbol(node))
            .OfType<INamedTypeSymbol>();

    private static IEnumerable<Use> UsesIn(SemanticModel model)
    {
        var (file, from) = (model.SyntaxTree, Place.Of(model.SyntaxTree));
        foreach (var node in file.GetRoot().DescendantNodes(node => node is not UsingDirectiveSyntax))
        {
            if (
                node is SimpleNameSyntax or BaseObjectCreationExpressionSyntax
                && model.GetSymbolInfo(node).Symbol is { } used
                && used is ITypeSymbol or IMethodSymbol or IPropertySymbol or IFieldSymbol
                && node.FirstAncestorOrSelf<MemberDeclarationSyntax>() is { } member
            )
            {
                var declaration = (member as BaseFieldDeclarationSyntax)?.Declaration.Variables[0] ?? (SyntaxNode)member;
                var line = $"{file.FilePath}:{file.GetLineSpan(node.Span).StartLinePosition.Line + 1}";
                var definition = ((used as IMethodSymbol)?.ReducedFrom ?? used).OriginalDefinition;
                yield return new Use(line, from, model.GetDeclaredSymbol(declaration)!, definition);
            }
        }
    }
}
