using GlitchSearch.Formats;

namespace GlitchSearch.Tests.Formats;

public sealed class CheckpointFileTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private string Path => _folder["search.checkpoint"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_due_save_is_on_disk_at_once_and_replaces_the_last()
    {
        using var first = Open();
        first.Save("seed", [7]);
        first.Save("stage ü", [1, 2]);
        first.Save("stage ü", [3, 4, 5]);
        first.Save("empty", []);

        using var second = Open();
        Assert.Null(second.Load("other"));
        Assert.False(second.Resumed);
        Assert.Equal([3, 4, 5], second.Load("stage ü"));
        Assert.Equal([7], second.Load("seed"));
        Assert.Equal([], second.Load("empty")!);
        Assert.True(second.Resumed);
        Assert.Equal([Path], Directory.GetFiles(_folder.Path));
    }

    [Fact]
    public void A_save_that_is_not_due_is_written_when_the_search_stops()
    {
        using (var store = new CheckpointFile(Path, TimeSpan.FromHours(1)))
        {
            store.Save("stage", [1]);
            Assert.False(store.IsDue);
            Assert.False(File.Exists(Path));
            Assert.Equal([1], store.Load("stage"));
        }

        using var again = Open();
        Assert.Equal([1], again.Load("stage"));
    }

    [Fact]
    public void Success_removes_the_file_with_the_stages_that_were_never_loaded()
    {
        Leave("inner", "outer");
        using (var store = Open())
        {
            Assert.NotNull(store.Load("outer"));
            Assert.Null(store.Complete());
        }

        Assert.False(File.Exists(Path));
    }

    [Fact]
    public void Success_keeps_the_state_of_another_search()
    {
        Leave("theirs");
        using (var store = Open())
        {
            store.Save("ours", [2]);
            Assert.Contains("is kept", store.Complete());
        }

        using var again = Open();
        Assert.Null(again.Load("ours"));
        Assert.Equal([1], again.Load("theirs"));
    }

    [Fact]
    public void A_file_that_is_not_a_checkpoint_is_left_alone_whenever_it_appears()
    {
        using var store = Open();
        File.WriteAllText(Path, "my thesis");

        Assert.Contains("not a GlitchSearch checkpoint", Assert.Throws<InputException>(Open).Message);
        Assert.Throws<InputException>(() => store.Save("stage", [1]));
        store.Complete();
        Assert.Equal("my thesis", File.ReadAllText(Path));
    }

    [Fact]
    public void An_empty_file_starts_a_new_checkpoint()
    {
        File.WriteAllBytes(Path, []);
        Leave("stage");
        using var store = Open();
        Assert.Equal([1], store.Load("stage"));
    }

    [Fact]
    public void Every_changed_byte_and_every_cut_is_refused()
    {
        Leave("one", "two");
        var whole = File.ReadAllBytes(Path);
        for (var i = 1; i < whole.Length; i++)
        {
            foreach (var damaged in new[] { whole[..i], [.. whole[..i], (byte)(whole[i] ^ 0x10), .. whole[(i + 1)..]] })
            {
                File.WriteAllBytes(Path, damaged);
                Assert.Contains(Path, Assert.Throws<InputException>(Open).Message);
            }
        }
    }

    [Fact]
    public void A_folder_or_a_missing_folder_is_refused_before_any_work()
    {
        Assert.Contains("is a folder", Assert.Throws<InputException>(() => new CheckpointFile(_folder.Path)).Message);
        Assert.Contains("does not exist", Assert.Throws<InputException>(() => new CheckpointFile(_folder["absent/file"])).Message);
    }

    [Fact]
    public void Saves_from_several_threads_all_arrive()
    {
        using var store = Open();
        Parallel.For(0, 20, i => store.Save($"stage {i}", [(byte)i]));
        using var again = Open();
        Assert.All(Enumerable.Range(0, 20), i => Assert.Equal([(byte)i], again.Load($"stage {i}")!));
    }

    private CheckpointFile Open() => new(Path, TimeSpan.Zero);

    private void Leave(params string[] keys)
    {
        using var store = Open();
        Array.ForEach(keys, key => store.Save(key, [1]));
    }
}
