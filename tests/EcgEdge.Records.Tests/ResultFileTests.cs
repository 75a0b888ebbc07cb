using EcgEdge.Records.Results;
using EcgEdge.Testing;

namespace EcgEdge.Records.Tests;

public sealed class ResultFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Null_is_an_empty_cell_and_text_is_quoted_where_it_must_be()
    {
        using var csv = new CsvWriter(_folder["new/a.csv"], ["a", "b", "c", "d"]);
        csv.Write(long.MinValue);
        csv.Write((long?)null);
        csv.Write("say \"µ\", twice");
        csv.Write(0.25, "0.0##");
        csv.EndRow();
        csv.Commit();

        Assert.Equal("a,b,c,d\n-9223372036854775808,,\"say \"\"µ\"\", twice\",0.25\n"u8.ToArray(), File.ReadAllBytes(_folder["new/a.csv"]));
    }

    [Fact]
    public void Work_that_is_given_up_leaves_the_older_file_and_nothing_else()
    {
        File.WriteAllText(_folder["a.csv"], "older");
        using (var csv = new CsvWriter(_folder["a.csv"], ["a"]))
        {
            csv.Write(1);
            csv.EndRow();
        }

        Assert.Equal("older", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Path))));
    }

    [Fact]
    public void A_row_of_the_wrong_width_is_a_fault()
    {
        using var csv = new CsvWriter(_folder["a.csv"], ["a", "b"]);
        csv.Write(1);

        Assert.Throws<InvalidOperationException>(csv.EndRow);
    }

    [Fact]
    public void A_place_that_cannot_be_written_is_bad_input()
    {
        File.WriteAllText(_folder["file"], "");

        Assert.Contains("cannot be written", Assert.Throws<InputException>(() => new WholeFile(_folder["file/a.csv"])).Message);
    }
}
