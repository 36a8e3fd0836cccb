using System.Net.Http.Headers;
using System.Text;

namespace AreaActors.Server.Tests;

[Collection(nameof(SharedStore))]
public sealed class ProblemTests(SharedStore shared)
{
    private readonly TestStore store = shared.Store;

    [Theory]
    [InlineData("""{"id":"a",""", 400, "not valid JSON")]
    [InlineData("", 400, "missing")]
    [InlineData("null", 400, "missing")]
    [InlineData("[]", 400, "one JSON object")]
    [InlineData("""{"id":7,"flight":"F","input":"I1"}""", 400, "\"id\"")]
    [InlineData("""{"id":"\ud800","flight":"F","input":"I1"}""", 400, "")]
    [InlineData("""{"id":"a","id":"b","flight":"F","input":"I1"}""", 400, "")]
    [InlineData("""{"id":"a","flight":"F","input":"I1","deu":5}""", 400, "deu")]
    [InlineData("""{"id":"a","input":"I1"}""", 422, "\"flight\"")]
    [InlineData("""{"id":"","flight":"F","input":"I1"}""", 422, "\"id\"")]
    [InlineData("""{"id":"a\u0000","flight":"F","input":"I1"}""", 422, "NUL")]
    [InlineData("""{"id":"a","flight":"F","input":"I9"}""", 422, "input")]
    [InlineData("""{"id":"a","flight":"F","input":"I1","due":"03/04/2026"}""", 422, "ISO 8601")]
    [InlineData("""{"id":"a","flight":"F","input":"I1","due":1e999}""", 422, "\"due\"")]
    [InlineData("""{"id":"a","flight":"F","input":"I1","due":-1}""", 422, "\"due\"")]
    [InlineData("""{"id":"a","flight":"F","input":"I1","due":true}""", 422, "\"due\"")]
    public async Task A_bad_bag_is_refused_with_its_cause_and_not_stored(string body, int status, string cause)
    {
        (await store.SendAsync("POST", "/v1/bags", body)).IsProblem(status, cause);

        (await store.GetAsync("/v1/bags/a")).IsProblem(404);
    }

    [Theory]
    [InlineData("{}", 422)]
    [InlineData("""{"flight":"F","bag":"a"}""", 422)]
    [InlineData("""{"bag":"a","count":1}""", 422)]
    [InlineData("""{"flight":"F","count":-1}""", 422)]
    [InlineData("""{"flight":"F","count":1.5}""", 400)]
    [InlineData("""{"flight":"F","count":"2"}""", 400)]
    [InlineData("""{"flight":"F","cuont":2}""", 400)]
    [InlineData("""{"bag":"never seen"}""", 404)]
    public async Task A_bad_request_is_refused(string body, int status) =>
        (await store.SendAsync("POST", "/v1/requests", body)).IsProblem(status);

    [Theory]
    [InlineData("GET", "/nowhere", 404)]
    [InlineData("GET", "/v1/nowhere", 404)]
    [InlineData("GET", "/page/nothing.js", 404)]
    [InlineData("PUT", "/v1/bags", 405)]
    [InlineData("DELETE", "/v1/status", 405)]
    [InlineData("GET", "/v1/requests/R999999", 404)]
    [InlineData("DELETE", "/v1/requests/nonsense", 404)]
    [InlineData("PUT", "/v1/blocked-cells/0/1", 422)]
    [InlineData("PUT", "/v1/blocked-cells/one/1", 400)]
    [InlineData("DELETE", "/v1/blocked-cells/1/99999999999", 400)]
    [InlineData("GET", "/v1/events?after=soon", 422)]
    [InlineData("GET", "/v1/events?after=999999", 422)]
    [InlineData("GET", "/v1/floor/orders", 409)]
    [InlineData("GET", "/v1/view/shuttles?fromX=150&toX=1", 422)]
    public async Task A_wrong_route_method_or_argument_is_a_problem_too(string method, string path, int status) =>
        (await store.SendAsync(method, path)).IsProblem(status);

    [Theory]
    [InlineData("text/plain")]
    [InlineData("application/x-www-form-urlencoded")]
    [InlineData("application/json; charset=klingon")]
    public async Task A_body_that_is_not_declared_as_JSON_is_refused(string type)
    {
        using var body = new StringContent("""{"flight":"F"}""") { Headers = { ContentType = MediaTypeHeaderValue.Parse(type) } };

        (await store.SendAsync("POST", "/v1/requests", body)).IsProblem(415, "application/json");
    }

    [Fact]
    public async Task Ids_and_keys_may_have_128_characters_and_no_more()
    {
        var longest = new string('行', 128);
        await store.AddBagAsync(longest);
        (await store.GetAsync($"/v1/bags/{Uri.EscapeDataString(longest)}")).Is(200);

        (
            await store.SendAsync(
                "POST",
                "/v1/bags",
                new
                {
                    id = longest + "x",
                    flight = "F",
                    input = "I1",
                }
            )
        ).IsProblem(422, "128");
        (
            await store.SendAsync("POST", "/v1/requests", new { flight = "F" }, ("Idempotency-Key", new string('k', 129)))
        ).IsProblem(422, "128");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_body_over_the_limit_gets_413(bool isChunked)
    {
        var body = new StringBuilder("""{"flight":"F"}""").Insert(1, " ", 66_000).ToString();

        (await store.SendAsync("POST", "/v1/requests", body, isChunked ? [("Transfer-Encoding", "chunked")] : [])).IsProblem(
            413,
            "65536"
        );
    }
}
