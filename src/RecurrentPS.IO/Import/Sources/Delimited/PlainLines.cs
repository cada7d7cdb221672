using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text.Unicode;
using RecurrentPS.Core.Numerics;
using RecurrentPS.IO.Import.Cells;
using RecurrentPS.IO.Import.Tables;

namespace RecurrentPS.IO.Import.Sources.Delimited;

/// <summary>
/// Parses lines that each have a cell for every column, with any quotes around a whole cell. A row that is empty, or
/// may repeat the header, is not ordinary.
/// </summary>
internal sealed class PlainLines(char delimiter, string[] header) : ILineParser
{
    private readonly int firstNamed = Math.Max(0, Array.FindIndex(header, name => name.Length > 0));
    private readonly Vector128<ushort> delimiters = Vector128.Create((ushort)delimiter);
    private char[] room = [];

    public int Parse(ReadOnlySpan<byte> lines, CellColumn?[] parts)
    {
        // A search looks at a whole vector, which may reach past the text.
        int needed = lines.Length + Vector128<ushort>.Count;
        room = room.Length >= needed ? room : new char[needed + needed / 16];
        OperationStatus status = Utf8.ToUtf16(lines, room, out _, out int length, replaceInvalidSequences: false);
        return status == OperationStatus.Done ? AddRows(room, length, parts) : 0;
    }

    // Moves past the closing quote, and gathers the cell's text where it began. Returns its length, or -1.
    [MethodImpl(Hot.Kernel)]
    private static int Unquote(Span<char> text, ref int place)
    {
        int start = place;
        int length = 0;
        for (int next = start + 1; text[next] is not ('\n' or '\r'); next++)
        {
            if (text[next] == '"' && text[++next] != '"')
            {
                place = next;
                return length;
            }

            text[start + length++] = text[next];
        }

        return -1;
    }

    // The text ends in a line feed, so no search runs past it.
    [MethodImpl(Hot.Kernel | MethodImplOptions.NoInlining)]
    private int AddRows(Span<char> text, int textLength, CellColumn?[] parts)
    {
        int rows = 0;
        for (int place = 0; place < textLength; rows++)
        {
            bool hasText = false;
            for (int field = 0; field < parts.Length; field++)
            {
                int start = place;
                place = PlainEnd(text, start);
                int length = place - start;
                if (length == 0 && text[start] == '"')
                {
                    int end = start;
                    length = Unquote(text, ref end);
                    place = end;
                }

                bool isLast = field == parts.Length - 1;
                place += isLast && text[place] == '\r' ? 1 : 0;
                if (length < 0 || text[place++] != (isLast ? '\n' : delimiter))
                {
                    return 0;
                }

                ReadOnlySpan<char> cell = text.Slice(start, length);
                if (!hasText || field == firstNamed)
                {
                    ReadOnlySpan<char> trimmed = Cell.Trim(cell);
                    hasText |= !trimmed.IsEmpty;
                    if (field == firstNamed && (trimmed is ['`', ..] || trimmed.SequenceEqual(header[field])))
                    {
                        return 0;
                    }
                }

                parts[field]?.Add(cell);
            }

            if (!hasText)
            {
                return 0;
            }
        }

        return rows;
    }

    // The place of the next delimiter, quote or line end.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlainEnd(ReadOnlySpan<char> text, int place)
    {
        while (true)
        {
            var letters = Vector128.Create(MemoryMarshal.Cast<char, ushort>(text[place..]));
            Vector128<ushort> isEnd = Vector128.Equals(letters, delimiters)
                | Vector128.Equals(letters, Vector128.Create((ushort)'"'))
                | Vector128.Equals(letters, Vector128.Create((ushort)'\n'))
                | Vector128.Equals(letters, Vector128.Create((ushort)'\r'));
            uint ends = isEnd.ExtractMostSignificantBits();
            if (ends != 0)
            {
                return place + BitOperations.TrailingZeroCount(ends);
            }

            place += Vector128<ushort>.Count;
        }
    }
}
