using RecurrentPS.IO.Import.Cells;

namespace RecurrentPS.IO.Tests.Import;

public sealed class AllocationTests
{
    [Theory]
    [InlineData("12.5")]
    [InlineData("1.234,5")]
    [InlineData("2025-03-14T14:30:00+01:00")]
    [InlineData("3/14/2025 2:30 PM")]
    [InlineData("Fri, 14 Mar 2025 14:30:00 GMT")]
    [InlineData("Москва")]
    public void Reading_a_cell_makes_no_object(string cell)
    {
        const int Rows = 2000;
        CellColumn[] columns = [new TimeColumn("time", new DateText([], null)), new TextColumn("text")];
        Array.ForEach(columns, column => column.Reserve(Rows));
        string padded = cell + " ";
        long before = 0;
        for (int row = 0; row < Rows; row++)
        {
            // The first half pays for what is set up once.
            before = row == Rows / 2 ? GC.GetAllocatedBytesForCurrentThread() : before;
            columns[0].Add(padded);
            columns[1].Add(padded);
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 8 * Rows / 2);
    }
}
