using RecurrentPS.IO.Import.Cells;

namespace RecurrentPS.IO.Import.Sources.Json;

/// <summary>The tree of all the fields that a file's records have had so far.</summary>
internal sealed class JsonFields(SourceFile file)
{
    private readonly JsonCells keys = new();
    private int count;

    /// <summary>The record itself.</summary>
    public JsonField Root { get; } = new([], "");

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

    private JsonField LookUp(JsonField parent, ReadOnlySpan<byte> key)
    {
        string name = Cell.Header(keys.Text(key));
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
