await NSwagCalls.RunAsync(args[0]);
Console.WriteLine("The NSwag client works.");
await KiotaCalls.RunAsync(args[0]);
Console.WriteLine("The Kiota client works.");
