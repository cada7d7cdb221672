namespace RecurrentPS.IO.Import.Sources.Workbooks;

/// <summary>Excel's files. This class does not touch the Excel library, which therefore loads on first use.</summary>
internal static class WorkbookFormat
{
    public static TableFormat Entry { get; } = new(Recognises, Read);

    public static bool IsZipped(SourceFile file) => file.Head is [0x50, 0x4B, 3, 4, ..];

    private static bool Recognises(SourceFile file) =>
        !file.IsGzipped && (IsZipped(file) || file.Head is [0xD0, 0xCF, 0x11, 0xE0, ..]);

    private static void Read(SourceFile file, Intake intake)
    {
        using var grid = new WorkbookGrid(file, intake.Worksheet, intake.IsWanted);
        GridReader.Read(grid, file.Name, intake);
    }
}
