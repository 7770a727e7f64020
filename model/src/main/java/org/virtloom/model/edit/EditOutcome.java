package org.virtloom.model.edit;

import java.util.Set;
import org.virtloom.model.text.Text;

/**
 * What a change reached.
 *
 * @param waitsForRestart whether the running domain lacks some of what the saved configuration now has
 * @param unplugging the aliases of devices that the guest has not yet released
 */
public record EditOutcome(boolean reachedLive, boolean reachedSaved, boolean waitsForRestart, Set<String> unplugging) {
    public Text words() {
        if (!unplugging.isEmpty()) {
            return reachedSaved ? Text.of("edit.reached.savedAndUnplugging") : Text.of("edit.reached.unplugging");
        }
        if (waitsForRestart) {
            return reachedLive ? Text.of("edit.reached.partly") : Text.of("edit.reached.nextStart");
        }
        if (reachedLive) {
            return reachedSaved ? Text.of("edit.reached.both") : Text.of("edit.reached.live");
        }
        return reachedSaved ? Text.of("edit.reached.saved") : Text.of("edit.reached.nothing");
    }
}
