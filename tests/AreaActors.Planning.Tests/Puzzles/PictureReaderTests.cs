using System.Text;
using CsCheck;

namespace AreaActors.Planning.Tests;

public sealed class PictureReaderTests : IDisposable
{
    private readonly string path = Path.GetTempFileName();

    public void Dispose() => File.Delete(path);

    [Theory]
    [InlineData("utf-8", "\uFEFFoT#\r\n.oo\r\n")]
    [InlineData("utf-8", "\n\n  oT# \t\n \n  .oo\u00A0\n\n")]
    [InlineData("utf-8", "oT#\r.oo")]
    [InlineData("utf-16", "\uFEFFoT#\r\n.oo\r\n")]
    [InlineData("utf-16BE", "\uFEFFoT#\n.oo")]
    [InlineData("utf-32", "\uFEFFoT#\n.oo")]
    public void A_picture_reads_the_same_however_it_was_saved(string encoding, string text)
    {
        File.WriteAllBytes(path, Encoding.GetEncoding(encoding).GetBytes(text));

        Assert.Equal("oT#\n.oo", Puzzle.Read(path).ToString());
    }

    [Fact]
    public void A_picture_in_utf16_without_a_mark_is_refused_with_the_remedy()
    {
        File.WriteAllBytes(path, Encoding.Unicode.GetBytes("oT#\n.oo"));

        Assert.Contains("UTF-8", Assert.Throws<BadInputException>(() => Puzzle.Read(path)).Message);
    }

    [Theory]
    [InlineData("oo\r\n\r\n  o0", "line 3, column 4: '0' is not a cell")]
    [InlineData("o o", "line 1, column 2: a space is not a cell")]
    [InlineData("o\u001B", "line 1, column 2: the character U+001B")]
    [InlineData("\nooo\noo", "line 3, column 3: this row is 2 wide, but the one on line 2 is 3 wide")]
    [InlineData(" \n", "has no rows")]
    public void A_mistake_is_named_with_its_place(string picture, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Puzzle.Parse(picture)).Message);

    [Theory]
    [InlineData(250, 1, 1, 0)]
    [InlineData(1, 250, 0, 1)]
    [InlineData(100, 100, 0, 1)]
    public void A_grid_just_past_a_limit_is_refused(int width, int height, int wider, int higher)
    {
        static Puzzle Of(int columns, int rows) =>
            Puzzle.Parse(string.Join('\n', Enumerable.Repeat(new string('o', columns), rows)));

        Assert.Equal(height, Of(width, height).Height);
        Assert.Contains("too large", Assert.Throws<BadInputException>(() => Of(width + wider, height + higher)).Message);
    }

    [Fact]
    public void A_damaged_file_is_read_or_refused_by_name() =>
        Gen.Int[0, 3]
            .ForAll(1500, (index, random) =>
            {
                Encoding[] encodings = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32];
                var bytes = encodings[index].GetBytes("\uFEFFoT#.\r\n.ooo\r\no.oT\r\n"[random.Next(2)..]).ToList();
                for (var damage = random.Next(1, 4); damage > 0 && bytes.Count > 0; damage--)
                {
                    var at = random.Next(bytes.Count);
                    bytes.RemoveRange(at, random.Next(Math.Min(7, bytes.Count - at + 1)));
                    bytes.InsertRange(at, random.GetItems([.. ".oT#\n \0"u8, (byte)random.Next(256)], random.Next(3)));
                }

                File.WriteAllBytes(path, [.. bytes]);
                try
                {
                    var puzzle = Puzzle.Read(path);
                    Assert.Matches($@"\A([.oT#]{{{puzzle.Width}}}\n){{{puzzle.Height}}}\z", $"{puzzle}\n");
                }
                catch (BadInputException refusal)
                {
                    Assert.StartsWith(path, refusal.Message);
                }
            });
}
