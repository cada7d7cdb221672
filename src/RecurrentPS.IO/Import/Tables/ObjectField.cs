using RecurrentPS.Core;
using RecurrentPS.IO.Import.Cells;

namespace RecurrentPS.IO.Import.Tables;

/// <summary>A property of objects, or a field nested in one, and what an import needs of it.</summary>
internal sealed class ObjectField
{
    private readonly Dictionary<string, ObjectField> inner = new(StringComparer.OrdinalIgnoreCase);
    private readonly string[] named;
    private readonly bool onlyNamed;
    private readonly int depth;

    /// <summary>The objects themselves.</summary>
    /// <param name="named">The columns that the user named.</param>
    /// <param name="onlyNamed">Whether no others are read.</param>
    public ObjectField(string[] named, bool onlyNamed)
        : this("", depth: 0, named, onlyNamed)
    {
    }

    private ObjectField(string name, int depth, string[] named, bool onlyNamed)
    {
        this.depth = depth;
        this.named = named;
        this.onlyNamed = onlyNamed;
        Name = name;
        IsNamed = ObjectRows.IsAmong(named, name);
        HoldsNamed = named.Any(other => other.StartsWith($"{name}.", StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>With those around it, as in host.name.</summary>
    public string Name { get; }

    /// <summary>Whether the user named this very field.</summary>
    public bool IsNamed { get; }

    /// <summary>Whether the user named a field inside it.</summary>
    public bool HoldsNamed { get; }

    /// <summary>Whether it is a column of the table. One that is not, and holds none, is never read.</summary>
    public bool IsWanted => IsNamed || !onlyNamed;

    /// <summary>The fields that have been seen inside it.</summary>
    public IEnumerable<ObjectField> Inner => inner.Values;

    /// <summary>Null until it gets a value.</summary>
    public TextColumn? Column { get; set; }

    /// <summary>Whether the table has its name.</summary>
    public bool IsNoted { get; set; }

    public ObjectField this[string property]
    {
        get
        {
            if (!inner.TryGetValue(property, out ObjectField? field))
            {
                field = Nest(Cell.Header(property));
                inner[property] = field;
            }

            return field;
        }
    }

    private ObjectField Nest(string property)
    {
        if (depth == ImportLimits.Depth)
        {
            string outermost = $"The property {Words.Quote(Name.Split('.')[0])}";
            throw ImportLimits.TooDeep(outermost, "Leave it out with Select-Object.");
        }

        return new ObjectField(depth == 0 ? property : $"{Name}.{property}", depth + 1, named, onlyNamed);
    }
}
