package org.virtloom.tests.lab;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Other projects' sample files, which are not part of this one. {@code -Dvirtloom.corpus=FOLDER} adds them to a run.
 */
public final class Corpus {
    private Corpus() {}

    /** The files of one kind; none when no corpus was named. */
    public static List<Path> files(String kind) {
        String folder = System.getProperty("virtloom.corpus");
        if (folder == null) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(Path.of(folder, kind))) {
            return files.sorted().toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
