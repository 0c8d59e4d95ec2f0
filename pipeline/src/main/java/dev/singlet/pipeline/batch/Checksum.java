package dev.singlet.pipeline.batch;

import dev.singlet.imaging.run.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** SHA-256 in hexadecimal, as {@code sha256sum} prints it. Unlike a date, it is the same for a copy on any machine. */
public final class Checksum {
    private Checksum() {}

    public static String of(Path file) {
        if (!Files.isRegularFile(file)) {
            throw new Refusal(file, "no such file; check the name");
        }
        MessageDigest digest = sha256();
        byte[] block = new byte[1 << 16];
        try (InputStream stream = Files.newInputStream(file)) {
            for (int count = stream.read(block); count >= 0; count = stream.read(block)) {
                digest.update(block, 0, count);
            }
        } catch (IOException failure) {
            throw new Refusal(file, "cannot be read; check the drive and your permissions", failure);
        }
        return HexFormat.of().formatHex(digest.digest());
    }

    static String ofText(String text) {
        return HexFormat.of().formatHex(sha256().digest(text.getBytes(StandardCharsets.UTF_8)));
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException missing) {
            throw new IllegalStateException("every Java has SHA-256", missing);
        }
    }
}
