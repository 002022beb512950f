using System.Text;
using Microsoft.CodeAnalysis.Text;
using Variates.Compiler.Specs;
using Variates.Generator.Data;

namespace Variates.Generator.Tests.Data;

/// <summary>Forms of file in which a careless reader takes the wrong column.</summary>
public class FileFormTests
{
    private const string Heading = "id, place, n, ms, note\n";

    [Theory]
    [InlineData(Heading + "1, \"Lyon, FR\", 3, 100,\n2, Pisa, 4, 200,\n")]
    [InlineData(Heading + "1,\t\"Lyon, FR\"\t, 3, \"100\" ,\n2, \"Pisa \"\"a, b\"\"\", 4, 200,")]
    [InlineData(Heading + "1,\u00A0\"Lyon,\nFR\", 3, 100,\n2, \"big\" disk, 4, 200,")]
    [InlineData("id; \"place; land\"; n; ms; note\n1; \"Lyon; FR\"; 3; 100;\n2; Pisa; 4; 200;\n")]
    [InlineData("place\tn\tms\tnote\n \"Lyon\tFR\" \t3\t100\t\n\t4\t200\t\n")]
    [InlineData("host,ms\n\"a\" ,100\n  \"b, c\",200\n")]
    [InlineData("place note ms\n\"Lyon FR\"  \"\" 100\n  Pisa x 200 \n")]
    [InlineData("host,ms,n\na,100,1,\nb,200,2,\n")]
    [InlineData("host,ms,note\na,100,x,\nb,200,y\n")]
    public void Cells_stay_under_their_headings(string text) => Assert.Equal([100, 200], Read(SourceText.From(text), "ms"));

    [Theory]
    [InlineData(Heading + "1, Pisa, 4, 200,\n2, Lyon, FR, 3, 100,\n", "line 3: The row has 6 cells and the header has 5")]
    [InlineData(Heading + "1, 'Lyon, FR', 3, 100,\n2, Pisa, 4, 200, x\n", "line 2: The row has 6 cells and the header has 5")]
    [InlineData(Heading + "1, \"Lyon, FR\" x, 3, 100,\n", "line 2: A quote is not closed, or text follows")]
    [InlineData(Heading + "1, Pisa, 2, 50,\n2, \", 3, 100,\n3, \", 4, 200,\n", "line 3: A quote is not closed")]
    public void A_row_that_may_be_shifted_is_refused(string text, string message) =>
        Assert.Contains(
            message, Assert.Throws<FaultException>(() => Read(SourceText.From(text), "ms")).Finding.Message, StringComparison.Ordinal);

    [Theory]
    [InlineData(1250, 1252, "Długość")]
    [InlineData(1250, 1250, "Długość")]
    [InlineData(1250, 65001, "Długość")]
    [InlineData(65001, 1252, "Długość")]
    [InlineData(65001, 1252, "Длина")]
    [InlineData(1251, 1252, "Длина")]
    [InlineData(1252, 1251, "Größe")]
    [InlineData(1200, 1252, "Długość")]
    public void A_heading_is_found_whichever_code_page_the_compiler_assumes(int written, int assumed, string heading) =>
        Assert.Equal([100, 200], Read(Decoded($"n;{heading}\n1;100\n2;200\n", written, assumed), heading));

    [Fact]
    public void Letters_that_are_certain_must_match()
    {
        const string Text = "Größe;Grüße\n1;100\n";
        Assert.Equal([100], Read(Decoded(Text, 1252, 1252), "Grüße"));
        Assert.Throws<FaultException>(() => Read(Decoded(Text, 1252, 1251), "Grüße"));
        Assert.Throws<FaultException>(() => Read(Decoded("n;Größe\n1;100\n", 65001, 1252), "Grüße"));
    }

    private static SourceText Decoded(string text, int written, int assumed)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        return SourceText.From(new MemoryStream(Encoding.GetEncoding(written).GetBytes(text)), Encoding.GetEncoding(assumed));
    }

    private static double[] Read(SourceText file, string column) =>
        [.. DataFile.Read(file, new DataOptions(0, "f.csv") { Column = column }, CancellationToken.None).Values];
}
