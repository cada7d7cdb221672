using System.Text.RegularExpressions;
using RecurrentPS.IO.Import.Cells;
using RecurrentPS.IO.Import.Sources.Delimited;

namespace RecurrentPS.IO.Import.Sources.Json;

/// <summary>The tree of all the fields that a file's records have had so far.</summary>
internal sealed class JsonFields(SourceFile file)
{
    private readonly CellDecoder decoder = new(TextEncoding.Detect([], new WesternFallback()));
    private int count;

    /// <summary>The record itself.</summary>
    public JsonField Root { get; } = new([], "");

    /// <summary>The text of a key or a string that the parser has passed. It lasts until the next call.</summary>
    public ReadOnlySpan<char> Text(ReadOnlySpan<byte> raw)
    {
        // The parser's own way to unescape refuses bytes that are not UTF-8, and a text cut in the middle of an emoji.
        ReadOnlySpan<char> text = decoder.Decode(raw);
        return text.Contains('\\') ? Unescape(text) : text;
    }

    /// <summary>The field with this key, which follows <paramref name="before"/> in its object.</summary>
    public JsonField Find(JsonField parent, JsonField? before, ReadOnlySpan<byte> key)
    {
        JsonField? usual = before is null ? parent.UsualFirst : before.UsualNext;
        if (usual is not null && key.SequenceEqual(usual.Key))
        {
            return usual;
        }

        JsonField field = LookUp(parent, key);
        if (before is null)
        {
            parent.UsualFirst = field;
        }
        else
        {
            before.UsualNext = field;
        }

        return field;
    }

    // Every escape of JSON means the same in a regular expression.
    private static string Unescape(ReadOnlySpan<char> text) => Regex.Unescape(text.ToString());

    private JsonField LookUp(JsonField parent, ReadOnlySpan<byte> key)
    {
        string name = Cell.Header(Text(key));
        if (!parent.Children.TryGetValue(name, out JsonField? field))
        {
            count++;
            file.Context.Options.Limits.CheckColumns(count, file.Name);
            field = new JsonField(key.ToArray(), parent == Root ? name : $"{parent.Path}.{name}");
            parent.Children[name] = field;
        }

        return field;
    }
}
