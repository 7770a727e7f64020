package org.virtloom.model.check;

import java.util.List;
import java.util.Set;

/** The warnings that the user has accepted. A blocker can never be accepted. */
public interface Accepted {
    Accepted NONE = warning -> false;
    Accepted ALL = warning -> true;

    boolean covers(Finding warning);

    /** Whether a finding stops the operation: a blocker, or a warning that was not accepted. */
    default boolean stops(Finding finding) {
        return finding.is(Verdict.BLOCKER) || (finding.is(Verdict.WARNING) && !covers(finding));
    }

    /** Accepts every warning with one of these ids. Scripts use this. */
    static Accepted ids(Set<String> ids) {
        return warning -> ids.contains(warning.id());
    }

    /** Accepts only the warnings that were shown, so that a new one with the same id still stops the operation. */
    static Accepted shown(List<Finding> findings) {
        return warning -> findings.stream()
                .anyMatch(shown -> shown.is(Verdict.WARNING) && shown.identity().equals(warning.identity()));
    }
}
