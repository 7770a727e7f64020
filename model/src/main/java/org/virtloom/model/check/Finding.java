package org.virtloom.model.check;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/** The result of one check, and what to do about it; {@code fix} may be empty. */
public record Finding(Verdict verdict, String text, String fix) {

    public static Finding of(Verdict verdict, String text) {
        return new Finding(verdict, text, "");
    }

    public static Verdict worst(Collection<Finding> findings) {
        return findings.stream()
                .map(Finding::verdict)
                .max(Comparator.naturalOrder())
                .orElse(Verdict.PASS);
    }

    public static List<Finding> worstFirst(Collection<Finding> findings) {
        return findings.stream()
                .sorted(Comparator.comparing(Finding::verdict).reversed())
                .toList();
    }

    /** The text without its figures, which drift from one check to the next. */
    public String subject() {
        return text.replaceAll("[\\d.,]+ [KMGTPE]?i?B\\b", "");
    }

    public boolean is(Verdict wanted) {
        return verdict == wanted;
    }
}
