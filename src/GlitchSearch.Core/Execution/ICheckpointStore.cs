namespace GlitchSearch;

/// <summary>Keeps the state of unfinished work. Implementations are safe to call from several threads.</summary>
internal interface ICheckpointStore
{
    /// <summary>True when enough time has passed since the last save that a running stage should save again.</summary>
    bool IsDue { get; }

    /// <summary>The state last saved under a key, or null. A key is text that identifies the data, settings and stage.</summary>
    byte[]? Load(string key);

    /// <summary>Replaces the state under a key, atomically.</summary>
    void Save(string key, byte[] state);

    /// <summary>Makes what was saved safe from a kill, if that is due. It is for work that may not save again for a long time.</summary>
    void WriteIfDue()
    {
    }
}
