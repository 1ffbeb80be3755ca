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
    public void A_place_that_cannot_hold_a_file_is_named()
    {
        var path = Path.Combine(_folder.Write("file", "x"), "a");
        Assert.Contains(path, Assert.Throws<InputException>(() => AtomicFile.Write(path, true, _ => { })).Message);
        Assert.Contains("folder", Assert.Throws<InputException>(() => AtomicFile.Write(_folder.Path, true, _ => { })).Message);
    }
}
