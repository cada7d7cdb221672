using System.Buffers;
using System.Text.Unicode;
using RecurrentPS.Core.Numerics;
using RecurrentPS.IO.Import.Cells;
using RecurrentPS.IO.Import.Tables;

namespace RecurrentPS.IO.Import.Sources.Delimited;

/// <summary>
/// Parses lines that each have a cell for every column, with any quotes around a whole cell. A row that is empty, or
/// may repeat the header, is not ordinary. It finds all the cells first, since a column reads many faster than one.
/// </summary>
internal sealed class PlainLines(char delimiter, string[] header) : ILineParser
{
    private readonly int firstNamed = Math.Max(0, Array.FindIndex(header, name => name.Length > 0));
    private char[] text = [];
    private int[] marks = [];

    // Row after row.
    private CellSlice[] cells = [];

    public int Parse(ReadOnlySpan<byte> lines, CellColumn?[] parts)
    {
        MakeRoom(lines.Length);
        if (Utf8.ToUtf16(lines, text, out _, out int length, replaceInvalidSequences: false) != OperationStatus.Done)
        {
            return 0;
        }

        // What an earlier block left in the last step comes after the last line feed, and is never reached.
        int steps = (length + TextMarks.Step - 1) / TextMarks.Step;
        TextMarks.Find(text.AsSpan(0, steps * TextMarks.Step), delimiter, marks);
        int rows = Split(length, parts.Length);
        for (int field = 0; rows > 0 && field < parts.Length; field++)
        {
            parts[field]?.AddEvery(text, cells.AsSpan(field, rows * parts.Length - field), stride: parts.Length);
        }

        return rows;
    }

    private static void Undouble(Span<char> cell)
    {
        for (int from = 0, to = 0; from < cell.Length; from += cell[to++] == '"' ? 2 : 1)
        {
            cell[to] = cell[from];
        }
    }

    // Any character may be a mark, or end a cell. The room that is not used is never touched.
    private void MakeRoom(int bytes)
    {
        if (text.Length < bytes + TextMarks.Step)
        {
            text = new char[bytes + bytes / 16 + TextMarks.Step];
            marks = GC.AllocateUninitializedArray<int>(text.Length);
            cells = GC.AllocateUninitializedArray<CellSlice>(text.Length);
        }
    }

    // Returns the number of rows, or 0. The text ends in a line feed, so no search runs past it.
    [MethodImpl(Hot.Loop)]
    private int Split(int length, int width)
    {
        (char[] letters, int[] places, CellSlice[] found) = (text, marks, cells);
        char between = delimiter;
        int count = 0;
        for (int start = 0, next = 0; start < length; next++)
        {
            for (int left = width - 1; ; left--, next++)
            {
                int end = places[next];
                found[count] = new CellSlice(start, end - start);
                if (letters[end] == '"' && end == start)
                {
                    next = Unquote(next, out found[count]);
                    end = places[next];
                }

                count++;
                start = end + 1;
                if (left > 0 && letters[end] == between)
                {
                    continue;
                }

                int returns = letters[end] == '\r' ? 1 : 0;
                if (left > 0 || letters[end + returns] != '\n' || !IsOrdinary(count - width, count))
                {
                    return 0;
                }

                next += returns;
                start += returns;
                break;
            }
        }

        return count / width;
    }

    // Takes the opening quote's place among the marks, and returns that of the mark that ends the cell. If the cell is
    // not quoted properly on one line, that is the opening quote again, which ends no cell.
    [MethodImpl(Hot.Kernel)]
    private int Unquote(int opening, out CellSlice cell)
    {
        int start = marks[opening] + 1;
        int doubled = 0;
        cell = default;
        for (int next = opening + 1; text[marks[next]] is not ('\n' or '\r'); next++)
        {
            int place = marks[next];
            if (text[place] == '"' && text[place + 1] == '"')
            {
                doubled++;
                next++;
            }
            else if (text[place] == '"')
            {
                cell = new CellSlice(start, place - start - doubled);
                if (doubled > 0)
                {
                    Undouble(text.AsSpan(start..place));
                }

                return marks[next + 1] == place + 1 ? next + 1 : opening;
            }
        }

        return opening;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsOrdinary(int firstCell, int endCell)
    {
        ReadOnlySpan<char> name = Trimmed(firstCell + firstNamed);
        return name.IsEmpty ? HasText(firstCell, endCell) : name[0] != '`' && !name.SequenceEqual(header[firstNamed]);
    }

    private bool HasText(int firstCell, int endCell)
    {
        for (int cell = firstCell; cell < endCell; cell++)
        {
            if (!Trimmed(cell).IsEmpty)
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<char> Trimmed(int cell) => Cell.Trim(text.AsSpan(cells[cell].Start, cells[cell].Length));
}
