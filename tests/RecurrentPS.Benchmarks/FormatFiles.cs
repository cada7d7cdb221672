using System.Text.Json;
using Parquet;
using Parquet.Schema;

namespace RecurrentPS.Benchmarks;

/// <summary>The rows of a study's CSV file, in the other formats.</summary>
internal static class FormatFiles
{
    // As Arrow writes them.
    private const int GroupRows = 1 << 20;

    private static readonly string[] TextColumns = ["Id", "Cause", "arm", "site"];

    public static void Convert(string csv)
    {
        string[] names = File.ReadLines(csv).First().Split(',');
        IEnumerable<string[]> rows = File.ReadLines(csv).Skip(1).Select(line => line.Split(','));
        WriteJsonLines(Path.ChangeExtension(csv, "jsonl"), names, rows);
        WriteParquet(Path.ChangeExtension(csv, "parquet"), names, rows).GetAwaiter().GetResult();
    }

    private static void WriteJsonLines(string path, string[] names, IEnumerable<string[]> rows)
    {
        static string Field(string name, string cell) => cell switch
        {
            "" => $"\"{name}\":null",
            _ when TextColumns.Contains(name) => $"\"{name}\":\"{JsonEncodedText.Encode(cell)}\"",
            _ => $"\"{name}\":{cell}",
        };
        File.WriteAllLines(path, rows.Select(row => $"{{{string.Join(',', names.Zip(row, Field))}}}"));
    }

    private static async Task WriteParquet(string path, string[] names, IEnumerable<string[]> rows)
    {
        static DataField FieldOf(string name) => name switch
        {
            "Status" => new DataField<int>(name),
            _ when TextColumns.Contains(name) => new DataField<string>(name),
            _ => new DataField<double>(name),
        };
        DataField[] fields = Array.ConvertAll(names, FieldOf);
        var options = new ParquetOptions();
        foreach (string name in TextColumns)
        {
            options.ColumnEncodingHints[name] = EncodingHint.Dictionary;
        }

        await using FileStream file = File.Create(path);
        await using ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), file, options);
        foreach (string[][] chunk in rows.Chunk(GroupRows))
        {
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            for (int place = 0; place < fields.Length; place++)
            {
                await WriteColumn(group, fields[place], Array.ConvertAll(chunk, row => row[place]));
            }
        }
    }

    private static Task WriteColumn(ParquetRowGroupWriter group, DataField field, string[] cells)
    {
        T[] Parse<T>()
            where T : IParsable<T> => Array.ConvertAll(cells, cell => T.Parse(cell, CultureInfo.InvariantCulture));
        return field switch
        {
            DataField<int> => group.WriteAsync<int>(field, Parse<int>()),
            DataField<double> => group.WriteAsync<double>(field, Parse<double>()),
            _ => group.WriteAsync(field, Array.ConvertAll(cells, cell => cell.Length > 0 ? cell : null)),
        };
    }
}
