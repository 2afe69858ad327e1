using System.Buffers.Binary;
using System.Security.Cryptography;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>
/// A temporary copy of input that can be read only once. It may hold passwords, so it is encrypted (AES-CTR) under a
/// key that exists only in this process. Write each byte once, then read as often as needed.
/// </summary>
internal sealed class Spool : Stream
{
    private const int BlockSize = 16;

    private readonly Aes _cipher = Aes.Create();
    private readonly FileStream _file;

    public Spool()
    {
        // Windows deletes the file when the process ends. Elsewhere an open file can lose its name at once.
        var path = Path.GetTempFileName();
        var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        _file = new(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, options);
        if (!OperatingSystem.IsWindows())
        {
            File.Delete(path);
        }
    }

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => true;

    public override long Length => _file.Length;

    public override long Position
    {
        get => _file.Position;
        set => _file.Position = value;
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        var (start, read) = (Position, _file.Read(buffer, offset, count));
        ApplyKeyStream(buffer.AsSpan(offset, read), start);
        return read;
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        var copy = buffer[offset..(offset + count)];
        ApplyKeyStream(copy, _file.Seek(0, SeekOrigin.End));
        _file.Write(copy);
    }

    public override long Seek(long offset, SeekOrigin origin) => _file.Seek(offset, origin);

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Flush() => _file.Flush();

    protected override void Dispose(bool disposing)
    {
        _file.Dispose();
        _cipher.Dispose();
        base.Dispose(disposing);
    }

    private void ApplyKeyStream(Span<byte> data, long position)
    {
        var (firstBlock, skip) = (position / BlockSize, (int)(position % BlockSize));
        var keyStream = new byte[(((skip + data.Length) / BlockSize) + 1) * BlockSize];
        for (var block = 0; block < keyStream.Length / BlockSize; block++)
        {
            BinaryPrimitives.WriteInt64LittleEndian(keyStream.AsSpan(block * BlockSize), firstBlock + block);
        }

        _cipher.EncryptEcb(keyStream, keyStream, PaddingMode.None);
        for (var i = 0; i < data.Length; i++)
        {
            data[i] ^= keyStream[skip + i];
        }
    }
}
