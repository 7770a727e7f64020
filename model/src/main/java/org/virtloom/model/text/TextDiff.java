package org.virtloom.model.text;

import com.github.difflib.DiffUtils;
import com.github.difflib.UnifiedDiffUtils;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Differences between two texts, by line. */
public final class TextDiff {
    private static final int CONTEXT_LINES = 3;

    private TextDiff() {}

    /** In unified format, without the file names; empty when the texts are alike. */
    public static String unified(String before, String after) {
        List<String> old = before.lines().toList();
        return UnifiedDiffUtils.generateUnifiedDiff(
                        "", "", old, DiffUtils.diff(old, after.lines().toList()), CONTEXT_LINES)
                .stream()
                .skip(2)
                .collect(Collectors.joining("\n"));
    }

    /** Only the removed and added lines, each with its sign. */
    public static List<String> changedLines(String before, String after) {
        return unified(before, after)
                .lines()
                .filter(line -> line.startsWith("+") || line.startsWith("-"))
                .toList();
    }

    /** The lines of {@code after} that are new or stand where lines were removed, counted from 1. */
    public static List<Integer> touchedLines(String before, String after) {
        return DiffUtils.diff(before.lines().toList(), after.lines().toList()).getDeltas().stream()
                .flatMap(delta -> IntStream.rangeClosed(
                                1, Math.max(1, delta.getTarget().size()))
                        .mapToObj(line -> delta.getTarget().getPosition() + line))
                .toList();
    }
}
