using System.Text;
using Microsoft.CodeAnalysis.Text;
using Variates.Compiler.Specs;
using Variates.Generator.Data;

namespace Variates.Generator.Tests.Data;

public class DataFileTests
{
    private const string Clean = "host,latency\na,12.5\nb,-3.25\nc,12.5\nd,1040.75\n";

    private static readonly DataOptions Latency = new(2, "f.csv") { Column = "latency" };
    private static readonly DataOptions Weighted = Latency with { WeightColumn = "n" };
    private static readonly DataOptions Bins = Weighted with { UpperColumn = "to" };
    private static readonly DataSpec Expected = Spec([-3.25, 12.5, 1040.75], [1, 2, 1]);

    [Theory]
    [InlineData(Clean)]
    [InlineData("host;latency\r\na;12,5\r\nb;-3,25\r\nc;12,5\r\nd;1.040,75")]
    [InlineData("sep=;\nhost;latency\na, b;12.5\nb;-3.25\nc;12.5\nd;1'040.75\n\u001A")]
    [InlineData("host\tlatency\ra\t12.5\rb\t\u22123.25\rc\t+12.50\rd\t1.04075E3\r")]
    [InlineData("host|latency|\na|12,5|\nb|-3,25|\nc|12,5|\nd|1\u00A0040,75|\n")]
    [InlineData("host   latency\n a     12.5\n b    -3.25\n c     12.5\n d  1040.75\n")]
    [InlineData("\"host\nname\",\"latency\"\n\"a,\"\"x\"\"\",\"12.5\"\n\"b\nc\",-3.25\n5\" disk, \"12.5\"\nd,\"1,040.75\"\n")]
    [InlineData("Latency\n\"Export, 2024\n\nHost, LATENCY \na,12.5\n\n,\n#b,-3.25\nc, 12.5 \nd,1040.75\n\n")]
    [InlineData("# latency\n12,5\n-3,25\n12,5\n1040,75\n")]
    public void Every_form_gives_the_same_population(string text) => Assert.Equal(Expected, Read(text, Latency));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-8", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("iso-8859-1", false)]
    public void Every_encoding_gives_the_same_population(string name, bool mark)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes =
            [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean.Replace("latency", "Größe").Replace("a,", "Zürich Ь,"))];
        Assert.Equal(Expected, Read(SourceText.From(new MemoryStream(bytes)).ToString(), Latency with { Column = "größe" }));
    }

    [Theory]
    [InlineData("12.5\n-3.25\n12.5\n1040.75")]
    [InlineData("Export\n\nms\n12,5\n-3,25\n12,5\n1040,75")]
    public void A_lone_column_needs_no_name(string text) => Assert.Equal(Expected, Read(text, Latency with { Column = null }));

    [Theory]
    [InlineData(Clean + "e,slow", "f.csv, line 6: 'slow' is not a number")]
    [InlineData(Clean + "\"e\n\nf\",1\n\ng,NaN", "line 10: 'NaN' is not a number")]
    [InlineData("latency\n#DIV/0!\n1", "line 2: '#DIV/0!' is not a number")]
    [InlineData(Clean + "e,", "line 6: The row has nothing under 'latency'")]
    [InlineData(Clean + "e,12,5", "line 6: The row has 3 cells and the header has 2")]
    [InlineData(Clean + "e,1e999", "line 6: '1e999' is outside the range")]
    [InlineData(Clean + "e,\"3,25\"", "line 6: '3,25' has another decimal mark")]
    [InlineData(Clean + "Total,1062.5", "line 6: The last row, 'Total', looks like a summary")]
    [InlineData("latency,note\n1,\"open\n2,x\n", "line 2: A quote is not closed")]
    [InlineData("host;latency\na;7\nb;1.234", "line 3: '1.234' may be 1.234 or 1234")]
    [InlineData("host,latency\na,\"1,234\"", "line 2: '1,234' may be 1234 or 1.234")]
    [InlineData("Export\nhost,delay\na,1", "line 2: No column is headed 'latency'. The headings are 'host', 'delay'")]
    [InlineData("latency,latency\n1,2", "line 1: Several columns fit 'latency'")]
    [InlineData("host,latency\n", "no rows of data")]
    [InlineData("", "empty")]
    [InlineData("PK\u0003\u0004", "workbook")]
    public void A_bad_file_is_refused_with_line_and_cause(string text, string message) => AssertRefused(text, Latency, message);

    [Theory]
    [InlineData("1,5\n2,7", "several columns")]
    [InlineData("a,b\n1,5\n2,7", "several columns")]
    [InlineData("ms\nslow\n2", "line 2: 'slow' is not a number")]
    [InlineData("NA\n2", "line 1: 'NA' is not a number")]
    public void Without_a_column_name_nothing_is_guessed(string text, string message) =>
        AssertRefused(text, Latency with { Column = null }, message);

    [Fact]
    public void Options_and_other_cells_settle_what_is_ambiguous()
    {
        Assert.Equal(1234, Read("latency\n1.234", Latency with { DecimalMark = ',' }).Values[0]);
        Assert.Equal(1.234, Read("latency\n1.234", Latency with { DecimalMark = '.' }).Values[0]);
        Assert.Equal(1234, Read("latency\n1.234\n0,5", Latency).Values[1]);
        Assert.Equal(1.234, Read("host,latency\na,1.234", Latency).Values[0]);
        Assert.Equal(Expected, Read(Clean.Replace(',', ':'), Latency with { Delimiter = ':' }));
    }

    [Fact]
    public void Weights_add_up_and_rows_of_weight_0_vanish()
    {
        Assert.Equal(Spec([1, 5], [2, 3.5]), Read("n,latency\n3,5\n0,9\n2,1\n0.5,5", Weighted));
        Assert.Equal(Spec([1, 5], [40, 60]), Read("n,latency\n60%,5\n40 %,1", Weighted));
        AssertRefused("latency,n\n1,2\n2,-1", Weighted, "line 3: The weight '-1' is negative");
        AssertRefused("latency,n\n1,0", Weighted, "Every weight is 0");
    }

    [Fact]
    public void Interpolation_makes_each_gap_between_rows_equally_likely()
    {
        Assert.Equal(Spec([-3.25, 12.5, 12.5, 1040.75], [1, 1, 1], binned: true), Read(Clean, Latency with { Interpolate = true }));
        Assert.Equal(Spec([1, 2, 4], [2, 4], binned: true), Read("latency,n\n1,1\n2,3\n4,5", Weighted with { Interpolate = true }));
        Assert.Equal(Spec([7], [2]), Read("latency\n7\n7", Latency with { Interpolate = true }));
    }

    [Fact]
    public void Bins_may_be_unordered_uneven_and_apart()
    {
        Assert.Equal(
            Spec([0, 0, 10, 100, 1000], [3, 420, 0, 6], binned: true),
            Read("latency,to,n\n100,1000,6\n0,10,420\n0,0,3\n1000,2000,0", Bins));
        AssertRefused("latency,to,n\n5,20,1\n0,10,1", Bins, "line 2: The bin starts at 5, inside the bin of line 3");
        AssertRefused("latency,to,n\n5,2,1", Bins, "line 2: The bin ends at 2");
    }

    [Fact]
    public void Too_many_rows_pass_a_limit_and_reading_can_be_cancelled()
    {
        string text = new StringBuilder().Insert(0, "1\n", DataFile.MaxRows + 1).Insert(0, "latency\n").ToString();
        Assert.Equal(Fault.Limit, Assert.Throws<FaultException>(() => Read(text, Latency)).Finding.Fault);
        Assert.Throws<OperationCanceledException>(() => DataFile.Read(text, Latency, new CancellationToken(canceled: true)));
    }

    [Fact]
    public void A_damaged_file_is_read_or_refused_but_never_crashes_the_reader()
    {
        const string Damage = "\"\",,;\t\n\n\r .-e%#\0\uFFFD\uD800\u001F07";
        var random = new Random(1);
        DataOptions[] options = [Latency, Bins, Latency with { Column = null }, Weighted with { Interpolate = true }];
        for (int i = 0; i < 4000; i++)
        {
            var text = new StringBuilder(i % 3 == 0 ? "latency\n1\n2.5\n" : "latency,to,n\n0,1,2\n1,2.5,3\n");
            for (int edits = random.Next(1, 6); edits > 0; edits--)
            {
                int at = random.Next(text.Length);
                text.Remove(at, random.Next(2)).Insert(at, Damage[random.Next(Damage.Length)]);
            }

            Exception? thrown = Record.Exception(() => Assert.True(Read(text.ToString(), options[i % options.Length]).Weights.Sum() > 0));
            Assert.True(thrown is null or FaultException, $"{text}: {thrown}");
        }
    }

    private static DataSpec Spec(double[] values, double[] weights, bool binned = false) => new(2, values, weights, binned);

    private static DataSpec Read(string text, DataOptions options) => DataFile.Read(text, options, CancellationToken.None);

    private static void AssertRefused(string text, DataOptions options, string message)
    {
        Finding finding = Assert.Throws<FaultException>(() => Read(text, options)).Finding;
        Assert.Equal((Fault.DataFile, new Site(2)), (finding.Fault, finding.Site));
        Assert.Contains(message, finding.Message, StringComparison.Ordinal);
    }
}
