package org.virtloom.model.edit;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.virtloom.model.device.Device;
import org.virtloom.model.text.Text;

/**
 * Which configurations a change was applied to.
 *
 * @param waitsForRestart whether the running domain lacks some of what the saved configuration now has
 * @param unplugging the aliases of devices that the guest has not yet released
 */
public record EditOutcome(boolean reachedLive, boolean reachedSaved, boolean waitsForRestart, Set<String> unplugging) {
    /** Compares a plan with the XML that the daemon has after applying it. */
    public static EditOutcome of(EditPlan plan, Documents before, Documents after, boolean hasSavedState) {
        boolean saved = plan.saved()
                .filter(rewrite -> after.saved().filter(rewrite::wasUndoneIn).isEmpty())
                .isPresent();
        boolean dormant =
                hasSavedState || (before.live().isPresent() && plan.live().isEmpty());
        Set<String> unplugging = after.liveXml().map(Device::allOf).orElse(List.of()).stream()
                .map(Device::alias)
                .filter(plan::unplugs)
                .collect(Collectors.toSet());
        return new EditOutcome(!plan.steps().isEmpty(), saved, saved && (plan.needsRestart() || dormant), unplugging);
    }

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
