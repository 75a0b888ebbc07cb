namespace EcgEdge.Cli.Tests;

public sealed class MisspellingTests
{
    [Theory]
    [InlineData("analyse record", "'analyse'")]
    [InlineData("demo --keep-runing", "no option --keep-runing")]
    [InlineData("analyze record --outt results", "no option --outt")]
    public async Task The_error_names_the_word_that_is_wrong(string line, string blamed)
    {
        using var error = new StringWriter();

        Assert.Equal(2, await CommandLine.RunAsync(line.Split(' '), TextWriter.Null, error, TestContext.Current.CancellationToken));
        Assert.Contains(blamed, Assert.Single(error.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries)), StringComparison.Ordinal);
    }
}
