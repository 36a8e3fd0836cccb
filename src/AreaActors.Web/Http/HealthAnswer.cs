namespace AreaActors.Web.Http;

internal sealed record HealthAnswer(string Status);
