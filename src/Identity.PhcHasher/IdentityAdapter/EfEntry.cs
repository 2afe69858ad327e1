namespace Identity.PhcHasher.IdentityAdapter;

/// <summary>An <c>EntityEntry</c>.</summary>
internal sealed class EfEntry(object entry)
{
    public object Entity => entry.Get("Entity");

    /// <summary>A copy of the entity as it was loaded.</summary>
    public object Original => ToObject(entry.Get("OriginalValues"));

    public bool IsDetached => State.ToString() == "Detached";

    public bool IsUnchanged => State.ToString() == "Unchanged";

    public bool HasNoChanges => IsDetached || IsUnchanged;

    private object State
    {
        get => entry.Get("State");
        set => entry.Call("set_State", [value.GetType()], value);
    }

    public static object ToObject(object values) => values.Call("ToObject", [])!;

    public async Task<object?> GetDatabaseValuesAsync()
    {
        var reading = (Task)entry.Call("GetDatabaseValuesAsync", [typeof(CancellationToken)], CancellationToken.None)!;
        await reading.ConfigureAwait(false);
        return reading.Call("get_Result", []);
    }

    /// <summary>Takes the values of an entity or a <c>PropertyValues</c>, as if they had just been loaded.</summary>
    public void Become(object source)
    {
        var state = State;
        SetValues("CurrentValues", source);
        if (!IsDetached)
        {
            SetValues("OriginalValues", source);
            State = state;
        }
    }

    public void AcceptCurrentValues()
    {
        SetValues("OriginalValues", Entity);
        State = Enum.Parse(State.GetType(), "Unchanged");
    }

    public Action PrepareUndo()
    {
        var (state, hadNoChanges) = (State, HasNoChanges);
        return () =>
        {
            if (hadNoChanges && !State.Equals(state))
            {
                // Going to Unchanged restores the original values, and those may have been overwritten as well.
                SetValues("OriginalValues", Entity);
                State = state;
            }
        };
    }

    private void SetValues(string side, object source)
    {
        var values = entry.Get(side);
        var valuesType = entry.GetType().GetMethod("get_CurrentValues")!.ReturnType;
        values.Call("SetValues", [valuesType.IsInstanceOfType(source) ? valuesType : typeof(object)], source);
    }
}
