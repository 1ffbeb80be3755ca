using GlitchSearch.Formats;

namespace GlitchSearch.Tests.Formats;

public sealed class AtomicFileTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_file_is_replaced_only_on_request()
    {
        var path = _folder.Write("a", "old");
        Assert.Contains("-Force", Assert.Throws<InputException>(() => AtomicFile.Write(path, false, s => s.Write("new"u8))).Message);
        Assert.Equal("old", File.ReadAllText(path));
        AtomicFile.Write(path, true, s => s.Write("new"u8));
        Assert.Equal("new", File.ReadAllText(path));
    }

    [Fact]
    public void An_interrupted_write_leaves_the_old_file_and_nothing_else()
    {
        var path = _folder.Write("a", "old");
        Assert.Throws<OperationCanceledException>(() => AtomicFile.Write(path, true, s =>
        {
            s.Write(new byte[1 << 18]);
            throw new OperationCanceledException();
        }));
        Assert.Equal([path], Directory.GetFiles(_folder.Path));
        Assert.Equal("old", File.ReadAllText(path));
    }

    [Fact]
    public void A_file_that_appears_meanwhile_is_kept()
    {
        Assert.Throws<InputException>(() => AtomicFile.Write(_folder["a"], false, _ => _folder.Write("a", "theirs")));
        Assert.Equal("theirs", File.ReadAllText(_folder["a"]));
    }

    [Fact]
    public void Folders_are_made_and_the_callback_may_close_the_stream()
    {
        AtomicFile.Write(_folder["x/y/a"], false, s =>
        {
            using var writer = new StreamWriter(s);
            writer.Write("text");
        });
        Assert.Equal("text", File.ReadAllText(_folder["x/y/a"]));
    }

    [Fact]
    public void A_link_stays_a_link_and_its_file_keeps_its_permissions()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("Links and modes are those of Unix.");
            return;
        }

        // The link's ".." leaves the folder deep/real, not the link to that folder.
        Directory.CreateDirectory(_folder["deep/real"]);
        var file = _folder.Write("deep/file", "old");
        Directory.CreateSymbolicLink(_folder["folder"], "deep/real");
        File.CreateSymbolicLink(_folder["folder/link"], "../file");
        const UnixFileMode mode = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupWrite;
        File.SetUnixFileMode(file, mode);

        AtomicFile.Write(_folder["folder/link"], true, s => s.Write("new"u8));
        Assert.Equal("../file", new FileInfo(_folder["folder/link"]).LinkTarget);
        Assert.Equal("new", File.ReadAllText(file));
        Assert.Equal(mode, File.GetUnixFileMode(file));

        File.CreateSymbolicLink(_folder["loop"], "loop");
        Assert.Contains("loop", Assert.Throws<InputException>(() => AtomicFile.Write(_folder["loop"], true, _ => { })).Message);
    }

    [Fact]
    public void A_rerun_removes_what_a_killed_writer_left_and_nothing_else()
    {
        var killed = _folder.Write($".a.{int.MaxValue}-{Guid.NewGuid():N}.tmp", "half");
        var other = _folder.Write($".b.{int.MaxValue}-{Guid.NewGuid():N}.tmp", "half");
        var users = _folder.Write(".a.notes.tmp", "mine");
        using var running = new AtomicFile(_folder["a"], overwrite: true);
        Assert.False(File.Exists(killed));
        running.Stream.Write("second"u8);
        var own = Directory.GetFiles(_folder.Path).Except([other, users]).Single();
        if (!OperatingSystem.IsWindows())
        {
            // A pipeline may pause for hours between results. The lock shows that it is alive.
            System.Diagnostics.Process.Start("touch", ["-t", "200001010000", own]).WaitForExit();
        }

        AtomicFile.Write(_folder["a"], false, s => s.Write("first"u8));
        running.Commit();
        Assert.Equal("second", File.ReadAllText(_folder["a"]));
        Assert.Equal([users, other, _folder["a"]], Directory.GetFiles(_folder.Path).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void A_place_that_cannot_hold_a_file_is_named()
    {
        var path = Path.Combine(_folder.Write("file", "x"), "a");
        Assert.Contains(path, Assert.Throws<InputException>(() => AtomicFile.Write(path, true, _ => { })).Message);
        Assert.Contains("folder", Assert.Throws<InputException>(() => AtomicFile.Write(_folder.Path, true, _ => { })).Message);
    }
}
