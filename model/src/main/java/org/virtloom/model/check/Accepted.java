package org.virtloom.model.check;

import java.util.List;
import java.util.Set;

/** The warnings that the user has accepted. A blocker can never be accepted. */
public interface Accepted {
    Accepted NONE = warning -> false;
    Accepted ALL = warning -> true;

    boolean covers(Finding warning);

    /** Whether a finding stands in the way: a blocker, or a warning that was not accepted. */
    default boolean stops(Finding finding) {
        return finding.is(Verdict.BLOCKER) || (finding.is(Verdict.WARNING) && !covers(finding));
    }

    /** Every warning that has one of these ids, as a script names them. */
    static Accepted ids(Set<String> ids) {
        return warning -> ids.contains(warning.id());
    }

    /** Just the warnings that were on show, so that a new one with the same id still stops the work. */
    static Accepted shown(List<Finding> findings) {
        return warning -> findings.stream()
                .anyMatch(shown -> shown.is(Verdict.WARNING) && shown.identity().equals(warning.identity()));
    }
}
