using System.Buffers.Binary;
using System.Text;
using System.Text.Json;
using Parquet;
using Parquet.Schema;

namespace RecurrentPS.IO.Tests.Import;

/// <summary>Writes a table of texts, doubles and dates in each format. Its first row holds the names.</summary>
internal static class FormatFiles
{
    public static byte[] Write(string format, object[][] table) => format switch
    {
        "csv" => Lines(table.Select(row => string.Join(',', row.Select(Spell)))),
        "json" => JsonSerializer.SerializeToUtf8Bytes(Records(table)),
        "jsonl" => Lines(Records(table).Select(record => JsonSerializer.Serialize(record))),
        "parquet" => Task.Run(() => WriteParquet(table)).Result,
        _ => Transport(Member("DATA", table)),
    };

    public static byte[] Transport(params byte[][] members) =>
        [.. Header("LIBRARY"), .. Card("SAS     SAS     SASLIB"), .. Card(""), .. members.SelectMany(bytes => bytes)];

    /// <summary>A byte array is a number as it is stored. The format is that of the last column.</summary>
    public static byte[] Member(string name, object[][] table, string format = null)
    {
        var descriptions = new List<byte>();
        int[] widths = new int[table[0].Length];
        for (int field = 0; field < widths.Length; field++)
        {
            object[] cells = Cells(table, field);
            int[] lengths = [.. cells.OfType<string>().Select(Encoding.UTF8.GetByteCount)];
            widths[field] = lengths.Length > 0 ? lengths.Max() : cells.OfType<byte[]>().FirstOrDefault()?.Length ?? 8;
            string own = field == widths.Length - 1 ? format : null;
            var description = new byte[140];
            description[1] = (byte)(lengths.Length > 0 ? 2 : 1);
            BinaryPrimitives.WriteInt16BigEndian(description.AsSpan(4), (short)widths[field]);
            Padded((string)table[0][field], 48).CopyTo(description, 8);
            Padded(own ?? (cells.Any(cell => cell is DateTime) ? "DATETIME" : ""), 8).CopyTo(description, 56);
            descriptions.AddRange(description);
        }

        IEnumerable<byte> Stored(object cell, int field) => cell switch
        {
            byte[] bytes => bytes,
            double number => Ibm(number),
            DateTime stamp => Ibm((stamp - new DateTime(1960, 1, 1)).TotalSeconds),
            null when !Cells(table, field).OfType<string>().Any() => [(byte)'.', .. new byte[7]],
            _ => Padded((string)cell ?? "", widths[field]),
        };
        return
        [
            .. Header("MEMBER", "000000000000000001600000000140"), .. Header("DSCRPTR"),
            .. Card($"SAS     {name,-8}SASDATA"), .. Card(""),
            .. Header("NAMESTR", $"000000{widths.Length:D4}"), .. Filled([.. descriptions]),
            .. Header("OBS"), .. Filled([.. table.Skip(1).SelectMany(row => row.SelectMany(Stored))]),
        ];
    }

    private static object[] Cells(object[][] table, int field) => [.. table.Skip(1).Select(row => row[field])];

    private static string Spell(object cell) => cell is DateTime stamp
        ? stamp.ToString("s", CultureInfo.InvariantCulture)
        : Convert.ToString(cell, CultureInfo.InvariantCulture);

    private static byte[] Lines(IEnumerable<string> lines) => Encoding.UTF8.GetBytes(string.Join('\n', lines) + "\n");

    private static IEnumerable<Dictionary<string, object>> Records(object[][] table) =>
        table.Skip(1).Select(row => table[0].Cast<string>().Zip(row).ToDictionary());

    private static async Task<byte[]> WriteParquet(object[][] table)
    {
        DataField FieldOf(object name, int field) => Cells(table, field).FirstOrDefault(cell => cell is not null) switch
        {
            double => new DataField<double?>((string)name),
            DateTime => new DateTimeDataField((string)name, DateTimeFormat.Timestamp, false, isNullable: true),
            _ => new DataField<string>((string)name),
        };
        DataField[] fields = [.. table[0].Select(FieldOf)];
        using var file = new MemoryStream();
        await using (ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), file))
        {
            foreach (object[][] rows in table.Skip(1).Chunk(50))
            {
                using ParquetRowGroupWriter group = writer.CreateRowGroup();
                for (int field = 0; field < fields.Length; field++)
                {
                    T[] As<T>() => [.. rows.Select(row => (T)row[field])];
                    await (fields[field] switch
                    {
                        DataField<double?> numbers => group.WriteAsync<double>(numbers, As<double?>()),
                        DateTimeDataField stamps => group.WriteAsync<DateTime>(stamps, As<DateTime?>()),
                        var texts => group.WriteAsync(texts, As<string>()),
                    });
                }
            }
        }

        return file.ToArray();
    }

    private static byte[] Padded(string text, int length) =>
        [.. Encoding.UTF8.GetBytes(text).Concat(Enumerable.Repeat((byte)' ', length)).Take(length)];

    private static byte[] Card(string text) => Padded(text, 80);

    private static byte[] Filled(byte[] bytes) => [.. bytes, .. Padded("", (80 - bytes.Length % 80) % 80)];

    private static byte[] Header(string kind, string digits = "") =>
        Card($"HEADER RECORD*******{kind,-8}HEADER RECORD!!!!!!!{digits.PadRight(30, '0')}");

    private static byte[] Ibm(double number)
    {
        var bytes = new byte[8];
        if (number != 0)
        {
            int power = (Math.ILogB(number) >> 2) + 1;
            BinaryPrimitives.WriteInt64BigEndian(bytes, (long)Math.ScaleB(Math.Abs(number), 56 - 4 * power));
            bytes[0] = (byte)(64 + power + (number < 0 ? 128 : 0));
        }

        return bytes;
    }
}
