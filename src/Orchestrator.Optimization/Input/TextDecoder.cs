using System.Text;

namespace Orchestrator.Optimization.Input;

/// <summary>Turns the bytes of a message or file into text. It follows what the bytes mark, and never guesses a code page.</summary>
internal static class TextDecoder
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    /// <exception cref="FormatException">The bytes are no Unicode text.</exception>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => new UTF32Encoding(bigEndian: false, byteOrderMark: false, throwOnInvalidCharacters: true),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => new UnicodeEncoding(bigEndian: false, byteOrderMark: false, throwOnInvalidBytes: true),
            [0xFE, 0xFF, ..] or [0, not 0, ..] => new UnicodeEncoding(bigEndian: true, byteOrderMark: false, throwOnInvalidBytes: true),
            _ => Utf8,
        };
        try
        {
            // Old Windows tools end a file with Ctrl-Z.
            return encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A');
        }
        catch (DecoderFallbackException error)
        {
            var line = bytes[..Math.Clamp(error.Index, 0, bytes.Length)].Count((byte)'\n') + 1;
            throw new FormatException($"Line {line} is not valid {encoding.WebName.ToUpperInvariant()}. Save the text as UTF-8.", error);
        }
    }
}
