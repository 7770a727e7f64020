package org.virtloom.model.edit;

import java.util.Set;
import org.virtloom.model.text.Messages;

/**
 * What a change reached.
 *
 * @param waitsForRestart whether the running domain lacks some of what the saved configuration now has
 * @param unplugging the aliases of devices that the guest has not yet released
 */
public record EditOutcome(boolean reachedLive, boolean reachedSaved, boolean waitsForRestart, Set<String> unplugging) {
    public String words() {
        if (!unplugging.isEmpty()) {
            return reachedSaved
                    ? Messages.get("edit.reached.savedAndUnplugging")
                    : Messages.get("edit.reached.unplugging");
        }
        if (waitsForRestart) {
            return reachedLive ? Messages.get("edit.reached.partly") : Messages.get("edit.reached.nextStart");
        }
        if (reachedLive) {
            return reachedSaved ? Messages.get("edit.reached.both") : Messages.get("edit.reached.live");
        }
        return reachedSaved ? Messages.get("edit.reached.saved") : Messages.get("edit.reached.nothing");
    }
}
