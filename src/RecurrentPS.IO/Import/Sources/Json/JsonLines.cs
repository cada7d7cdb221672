using System.Text.Json;
using RecurrentPS.Core.Numerics;
using RecurrentPS.IO.Import.Tables;

namespace RecurrentPS.IO.Import.Sources.Json;

/// <summary>
/// Parses lines that each hold one record, all of whose fields have been seen and settled. It changes no field, so
/// that many threads can share them.
/// </summary>
internal sealed class JsonLines(JsonField root) : ILineParser
{
    // Cells that records lack still take memory, and a block may hold only so many for each of its bytes.
    private const int MostCellsAByte = 8;

    private static readonly JsonReaderOptions Options = new() { MaxDepth = Composite.MaxDepth };

    private readonly JsonCells cells = new();
    private int row;
    private bool hasValue;

    public int Parse(ReadOnlySpan<byte> lines, CellColumn?[] parts)
    {
        try
        {
            bool isDense = (long)lines.Count((byte)'\n') * parts.Length <= (long)MostCellsAByte * lines.Length;
            return isDense ? AddRows(lines, parts) : 0;
        }
        catch (JsonException)
        {
            return 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static JsonField? Find(JsonField parent, JsonField? before, ReadOnlySpan<byte> key)
    {
        JsonField? usual = before is null ? parent.UsualFirst : before.UsualNext;
        return usual is not null && key.SequenceEqual(usual.Key) ? usual : Search(parent, key);
    }

    private static JsonField? Search(JsonField parent, ReadOnlySpan<byte> key)
    {
        foreach (JsonField field in parent.Children.Values)
        {
            if (key.SequenceEqual(field.Key))
            {
                return field;
            }
        }

        return null;
    }

    [MethodImpl(Hot.Kernel)]
    private int AddRows(ReadOnlySpan<byte> lines, CellColumn?[] parts)
    {
        for (row = 0; !lines.IsEmpty; row++)
        {
            int length = lines.IndexOf((byte)'\n') + 1;
            var reader = new Utf8JsonReader(lines[..length], Options);
            hasValue = false;
            bool isRecord = reader.Read() && reader.TokenType == JsonTokenType.StartObject;
            if (!isRecord || !AddFields(ref reader, root, parts) || !hasValue || reader.Read())
            {
                return 0;
            }

            lines = lines[length..];
        }

        return row;
    }

    // False if the object is not ordinary.
    [MethodImpl(Hot.Kernel)]
    private bool AddFields(ref Utf8JsonReader reader, JsonField parent, CellColumn?[] parts)
    {
        JsonField? field = null;
        while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
        {
            field = Find(parent, field, reader.ValueSpan);
            if (field is null || !reader.Read())
            {
                return false;
            }

            // A field that is no column has only ever held objects, or null in their place.
            bool isOrdinary = reader.TokenType switch
            {
                _ when field.IsColumn => AddValue(ref reader, field, parts),
                _ when field.IsExpected || field.FirstObjectPlace is null => false,
                JsonTokenType.StartObject => AddFields(ref reader, field, parts),
                JsonTokenType.Null => field.Children.Count > 0,
                _ => false,
            };
            if (!isOrdinary)
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool AddValue(ref Utf8JsonReader reader, JsonField field, CellColumn?[] parts)
    {
        JsonTokenType type = reader.TokenType;
        CellColumn? part = field.Place < 0 ? null : parts[field.Place];
        int filled = part?.Count ?? row;
        if (type == JsonTokenType.StartObject || field.FirstObjectPlace is not null || filled > row)
        {
            return false;
        }

        hasValue |= type != JsonTokenType.Null && !reader.ValueSpan.IsEmpty;
        if (filled < row)
        {
            part!.PadTo(row);
        }

        if (part is not null)
        {
            cells.Add(part, type, reader.ValueSpan);
        }

        return type != JsonTokenType.StartArray || reader.TrySkip();
    }
}
