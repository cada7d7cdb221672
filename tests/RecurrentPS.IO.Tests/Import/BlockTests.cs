using System.Text;
using System.Text.Json;
using RecurrentPS.IO.Import;
using RecurrentPS.IO.Import.Cells;
using RecurrentPS.IO.Import.Importers;
using RecurrentPS.IO.Import.Sources.Delimited;
using RecurrentPS.IO.Import.Sources.Json;
using RecurrentPS.IO.Import.Tables;

namespace RecurrentPS.IO.Tests.Import;

/// <summary>Lines that are parsed in blocks give what they give one at a time: data, warnings and errors.</summary>
public sealed class BlockTests : ImportFixture
{
    private static readonly string[] Notes =
    [
        "", "NA", "Zürich", "\u012C\u0122\u010A", "abcd1efgh", "abcd2efgh", "abcdefg1", "abcdefg2", "abcdefg", " x ",
        "x", "é", "a, b", "say \"hi\"", "1,498", "1.498", "007", "-", "7",
    ];

    private static readonly string[] TextSplinters =
    [
        "\"", "\"\"", ",", "\n", "\n\n", "\r", "\r\n", " ", "x", "```", "\n,,,\n", "\nid,time,status,note\n",
        "\"a\nb\"", "-", "é", "\uFEFF",
    ];

    private static readonly string[] JsonFields =
    [
        "\"late\":1", "\"host\":{\"rack\":7}", "\"host\":null", "\"host\":3", "\"tags\":[1,[2]]", "\"note\":{}",
        "\"x\":NaN", "\"NOTE\":2.5", "\"when\":\"\\/Date(1767225600000)\\/\"", "\n\"x\":2", "\"x\":", "\"id\":1",
        " \"x\" : 1e3 ", "\"x\":-0.12345678901234567", "\"x\":12345678901234567890", "\"host\":{ }",
    ];

    [Theory]
    [InlineData("text", 800)]
    [InlineData("JSON Lines", 60)]
    public void Blocks_give_the_same_as_single_rows(string format, int files)
    {
        int imported = 0;
        Assert.All(Enumerable.Range(0, files), seed =>
        {
            var random = new Random(seed);
            (byte[] file, ImportOptions options) = format == "text" ? Text(random) : (JsonLines(random), new());
            string path = Save("data", random.Next(10) == 0 ? Gzip(file) : file);
            string expected = Outcome(path, options, threads: 1, blockBytes: 0);
            int blockBytes = random.Next(40, 400) * (format == "text" ? 1 : 8);
            Assert.Equal(expected, Outcome(path, options, threads: random.Next(1, 4), blockBytes));
            imported += expected.StartsWith("Error", StringComparison.Ordinal) ? 0 : 1;
        });

        // Both data and errors must be common.
        Assert.InRange(imported, files / 4, 3 * files / 4);
    }

    [Fact]
    public void A_long_file_with_many_distinct_texts_and_mixed_line_ends_is_the_same_in_blocks()
    {
        string Note(int row) => row % 1500 == 0 ? $"\"{row}, \"\"x\"\"\"" : $"{row * 7919 % 25_000}";
        string End(int row) => row / 2000 % 2 == 0 ? "\n" : "\r\n";
        var rows = Enumerable.Range(0, 60_000).Select(row => $"s{row},{1 + row % 97},0,{Note(row)}{End(row)}");
        string path = Save("data", Utf8($"id,time,status,note\n{string.Concat(rows)}"));
        Assert.Equal(Outcome(path, new(), threads: 1, blockBytes: 0), Outcome(path, new(), 2, blockBytes: 50_000));
    }

    [Theory]
    [InlineData("a,1\nb,2\r\n", 2)]
    [InlineData("\"a, \"\"é\"\"\",\"\"\n,2\n", 2)]
    [InlineData("a,1\nb\n", 0)]
    [InlineData("a,1,2\nb\n", 0)]
    [InlineData("a,1\rx\nb,2\r\n", 0)]
    [InlineData("a\r\nb,1,2\r\n", 0)]
    [InlineData("a,1\n ,\n", 0)]
    [InlineData("a,1\nid,time\n", 0)]
    [InlineData("\"a\nb\",1\n", 0)]
    public void Only_ordinary_lines_are_parsed_in_blocks(string lines, int rows) =>
        Assert.Equal(rows, new PlainLines(',', ["id", "time"]).Parse(Utf8(lines), new CellColumn[2]));

    [Fact]
    public void The_marks_of_a_text_are_those_that_a_plain_loop_finds()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 500; trial++)
        {
            string letters = trial % 10 == 0 ? ";" : ";\"\r\n,\u013B\u3B00\uFFFF" + new string('a', random.Next(60));
            char[] text = random.GetItems<char>(letters, TextMarks.Step * random.Next(5));
            int[] expected = [.. Enumerable.Range(0, text.Length).Where(place => ";\"\r\n".Contains(text[place]))];
            var places = new int[text.Length + TextMarks.Step];
            (int marks, int delimiters) = TextMarks.Find(text, ';', places);
            Assert.Equal(expected, places[..marks]);
            Assert.Equal(text.Count(letter => letter == ';'), delimiters);
        }
    }

    [Fact]
    public void Only_digits_are_read_as_decimals()
    {
        for (int letter = char.MinValue; letter <= char.MaxValue; letter++)
        {
            string text = "1.2345".Remove(2 + letter % 4, 1).Insert(2 + letter % 4, $"{(char)letter}");
            bool isRead = NumberText.ReadShort(text, out _) != NumberForm.NotANumber;
            Assert.Equal(char.IsAsciiDigit((char)letter), isRead);
        }
    }

    [Fact]
    public void A_JSON_value_ends_where_the_library_ends_it()
    {
        string[] pieces =
            ["0", "1", "12", "-", ".", "e", "E+", "\"", "\"", "\\", "\\\"", "null", "true", "[", "]", "\t"];
        var random = new Random(1);
        for (int trial = 0; trial < 5000; trial++)
        {
            string value = string.Concat(random.GetItems(pieces, random.Next(1, 5))).Trim('\t');
            (JsonTokenType type, int length) = JsonTokens.Value(Utf8($"{value}}}\n"));
            bool isValid = Record.Exception(() => JsonDocument.Parse(value).Dispose()) is null;
            Assert.True(isValid == (type != JsonTokenType.None && length == value.Length), value);
        }
    }

    [Fact]
    public void A_short_number_has_the_value_and_form_that_the_full_parser_gives()
    {
        var random = new Random(1);
        int numbers = 0;
        for (int trial = 0; trial < 200_000; trial++)
        {
            char[] text = random.GetItems<char>("001234567890123456789..-", random.Next(1, 22));
            NumberForm form = NumberText.ReadShort(text, out double value);
            if (form != NumberForm.NotANumber)
            {
                numbers++;
                Assert.Equal(form, NumberText.ReadAny(text, out double expected));
                Assert.Equal(BitConverter.DoubleToInt64Bits(expected), BitConverter.DoubleToInt64Bits(value));
            }
        }

        Assert.InRange(numbers, 50_000, 200_000);
    }

    [Fact]
    public void A_number_with_all_of_a_doubles_digits_is_rounded_as_the_runtime_rounds_it()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200_000; trial++)
        {
            // Just past 2^53, every odd number lies in the very middle of two doubles.
            long whole = trial % 4 == 0 ? (1L << 53) + random.Next(1000) : random.NextInt64((long)1e18);
            string digits = whole.ToString(CultureInfo.InvariantCulture);
            string text = trial % 8 == 0 ? $"{digits}.0" : digits.Insert(random.Next(digits.Length + 1), ".");
            Assert.NotEqual(NumberForm.NotANumber, NumberText.Read(text, out double value));
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), value);
        }
    }

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];

    private static (byte[] File, ImportOptions Options) Text(Random random)
    {
        string delimiter = Pick(random, ",", ",", ";", "\t");
        string lineEnd = Pick(random, "\n", "\r\n");
        bool quotesAll = random.Next(3) == 0;
        string Quoted(string cell) => quotesAll || cell.Contains(delimiter) || cell.Contains('"')
            ? $"\"{cell.Replace("\"", "\"\"")}\""
            : cell;
        string Line(params string[] cells) => string.Join(delimiter, cells.Select(Quoted)) + lineEnd;

        string format = Pick(random, "", "", "F3", "hours", "M/d/yyyy", "dd.MM.yy HH:mm", "yyyy-MM-ddTHH:mmZ");
        string Time(double days) => format switch
        {
            "" or "F3" => days.ToString(format, CultureInfo.InvariantCulture),
            "hours" => $"{(int)(24 * days)}:30",
            _ => new DateTime(2025, 1, 1).AddDays(days).ToString(format, CultureInfo.InvariantCulture),
        };

        var text = new StringBuilder(Pick(random, "", "", "\uFEFF", $"Report{lineEnd}{lineEnd}", "#TYPE Row\r"));
        text.Append(Line("id", "time", "status", "note"));
        for (int row = random.Next(1, 60); row > 0; row--)
        {
            string time = random.Next(300) == 0 ? "9999-12-31" : Time(random.Next(14 * 8) / 8.0);
            text.Append(Line($"s{random.Next(20)}", time, Pick(random, "0", "1", "1"), Pick(random, Notes)));
        }

        text.Length -= Pick(random, 0, 0, 1, lineEnd.Length);
        for (int blows = Pick(random, 0, 0, 1, 3, 15); blows > 0; blows--)
        {
            text.Insert(random.Next(text.Length), Pick(random, TextSplinters));
        }

        Encoding encoding = random.Next(12) == 0 ? Encoding.Latin1 : Encoding.UTF8;
        return (encoding.GetBytes(text.ToString()), new() { Origin = format.Contains('y') ? "2025-01-01" : null });
    }

    private static byte[] JsonLines(Random random)
    {
        string lineEnd = Pick(random, "\n", "\r\n");
        string[] rare = [Pick(random, JsonFields), Pick(random, JsonFields)];
        int oneIn = Pick(random, 20, 400, 400);
        var text = new StringBuilder();
        for (int row = 0; row < 1200; row++)
        {
            string note = Pick(random, "", ",\"note\":null", ",\"note\":\"\\u00e9\"", ",\"note\":0.5", ",\"note\":12");
            string extra = random.Next(oneIn) == 0 ? $",{Pick(random, rare)}" : "";
            text.Append(CultureInfo.InvariantCulture, $"{{\"id\":{row / 3},\"time\":{row / 8.0},");
            text.Append(CultureInfo.InvariantCulture, $"\"status\":{(row % 3 < 2 ? "true" : "0")}{note}{extra}}}");
            text.Append(random.Next(600) == 0 ? Pick(random, "", $"{lineEnd}{lineEnd}", $"{lineEnd}{{}}") : lineEnd);
        }

        return Utf8(text.ToString());
    }

    private static string Outcome(string path, ImportOptions options, int threads, int blockBytes)
    {
        List<string> told = [];
        var context = new ImportContext(options, new Work(threads), told.Add) { BlockBytes = blockBytes };
        try
        {
            var importer = new Importer(context, hasRoster: false);
            importer.ReadFiles([path]);
            Study study = importer.Finish();
            Table table = importer.Rows.Table;
            IEnumerable<string> errors = table.Columns.SelectMany(column => column.Errors.Keys.Select(table.Locate));
            string lastPlace = table.Locate(table.Rows - 1);
            return string.Join('\n', [Rows(study), lastPlace, .. errors, .. study.Warnings, .. told]);
        }
        catch (RecurrentException error)
        {
            return $"Error {error.Id}: {error.Message}";
        }
    }
}
