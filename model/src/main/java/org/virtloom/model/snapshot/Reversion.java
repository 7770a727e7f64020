package org.virtloom.model.snapshot;

import java.util.ArrayList;
import java.util.List;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.text.Words;
import org.virtloom.model.uri.LibvirtUri;

/**
 * A revert to a snapshot.
 *
 * @param force whether the user has accepted what libvirt calls risky
 * @param discardsSave whether the domain's managed save is discarded, since it would no longer match the disks
 */
public record Reversion(Snapshot snapshot, Into into, boolean force, boolean discardsSave) {
    /** The state that the domain is left in. */
    public enum Into {
        AS_RECORDED,
        RUNNING,
        PAUSED
    }

    /** libvirt requires the force flag if there is a managed save. That is safe here, because the save is discarded. */
    public boolean isForced() {
        return force || discardsSave;
    }

    public String command(LibvirtUri uri, Domain domain) {
        List<String> words = new ArrayList<>(List.of("snapshot-revert", "--snapshotname", snapshot.name()));
        if (into != Into.AS_RECORDED) {
            words.add("--" + Words.of(into));
        }
        if (isForced()) {
            words.add("--force");
        }
        return VirshCommand.on(uri, domain, words)
                + (discardsSave ? " && " + VirshCommand.on(uri, domain, List.of("managedsave-remove")) : "");
    }
}
