package org.virtloom.model.check;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.virtloom.model.text.Text;

/**
 * The result of one check, and what to do about it.
 *
 * @param id identifies the check in scripts, and never changes; several findings may share it, such as one for each
 *     disk
 * @param advice may be empty
 */
public record Finding(String id, Verdict verdict, Text text, Text advice, Optional<Fix> fix) {

    /** Identifies an accepted warning. It leaves out sizes, which change slightly from one check to the next. */
    public record Identity(String id, Text text) {}

    public Finding(String id, Verdict verdict, Text text, Text advice) {
        this(id, verdict, text, advice, Optional.empty());
    }

    public static Finding of(String id, Verdict verdict, Text text) {
        return new Finding(id, verdict, text, Text.NONE);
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

    public Finding fixedBy(Fix offered) {
        return new Finding(id, verdict, text, advice, Optional.of(offered));
    }

    /** Adds the fix only if {@code works} is true. */
    public Finding fixedBy(Fix offered, boolean works) {
        return works ? fixedBy(offered) : this;
    }

    public Identity identity() {
        return new Identity(id, text.withoutSizes());
    }

    public boolean is(Verdict wanted) {
        return verdict == wanted;
    }
}
