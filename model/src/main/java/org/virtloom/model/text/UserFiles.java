package org.virtloom.model.text;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads files that users name, with a size limit and plain words for what can go wrong. */
public final class UserFiles {
    private static final int MEBIBYTE = 1 << 20;

    private UserFiles() {}

    /** The whole file; the exception's message reads {@code FILE: cause}. */
    public static byte[] read(Path file, int limitMebibytes) throws InputException {
        if (Files.isDirectory(file)) {
            throw new InputException(about(file, Text.of("files.isFolder")));
        }
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(limitMebibytes * MEBIBYTE + 1);
            if (bytes.length > limitMebibytes * MEBIBYTE) {
                throw new InputException(about(file, Text.of("files.tooLarge", limitMebibytes)));
            }
            return bytes;
        } catch (IOException e) {
            throw new InputException(about(file, cause(e)));
        }
    }

    /** A cause with the file's name before it. */
    public static Text about(Object file, Text cause) {
        return Text.of("files.about", file, cause);
    }

    /** Explains a file error in plain words. Java's file exceptions often have only the path as their message. */
    public static Text cause(IOException failure) {
        if (failure instanceof NoSuchFileException) {
            return Text.of("files.missing");
        }
        if (failure instanceof AccessDeniedException) {
            return Text.of("files.denied");
        }
        if (failure instanceof FileAlreadyExistsException) {
            return Text.of("files.inTheWay");
        }
        String reason = failure instanceof FileSystemException system ? system.getReason() : failure.getMessage();
        return Text.verbatim(requireNonNullElse(reason, failure.getClass().getSimpleName()));
    }
}
