package org.virtloom.model.snapshot;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.LibvirtUri;

/**
 * An order in which libvirt can delete the snapshots, found by simulating its rules for each in turn.
 *
 * @param order the snapshots that can be deleted, in order
 * @param sideBranches the snapshots on other branches that get new backing files from the merges
 * @param obstacle why the rest cannot be deleted, and what to do instead
 */
public record DeletionPlan(
        Deletion deletion, List<Snapshot> order, List<Snapshot> sideBranches, Optional<Text> obstacle) {
    static DeletionPlan of(Deletion deletion, DeletionRules start) {
        if (deletion.metadataOnly()) {
            return new DeletionPlan(deletion, deletion.doomed(), List.of(), Optional.empty());
        }
        List<Snapshot> left = new ArrayList<>(deletion.doomed());
        List<Snapshot> order = new ArrayList<>();
        List<Snapshot> sideBranches = new ArrayList<>();
        DeletionRules rules = start;
        while (!left.isEmpty()) {
            DeletionRules now = rules;
            Optional<Snapshot> next = left.stream()
                    .filter(each -> now.obstacle(asItIs(each, now)).isEmpty())
                    .findFirst();
            if (next.isEmpty()) {
                Snapshot stuck = left.get(0);
                return new DeletionPlan(
                        deletion,
                        order,
                        sideBranches,
                        now.obstacle(asItIs(stuck, now))
                                .map(words -> stuck.equals(deletion.chosen())
                                        ? words
                                        : Text.of("snapshots.cannot.ofChild", stuck.name(), words)));
            }
            left.remove(next.get());
            order.add(next.get());
            sideBranches.addAll(now.sideBranches(asItIs(next.get(), now)));
            rules = now.after(asItIs(next.get(), now));
        }
        return new DeletionPlan(deletion, order, sideBranches, Optional.empty());
    }

    /** Whether one call deletes them all. libvirt deletes external snapshots only one at a time. */
    public boolean isOneCall() {
        return deletion.merged().isEmpty();
    }

    /** The virsh command; empty if virsh alone could damage read-only media, or crash the daemon. */
    public String command(LibvirtUri uri, Domain domain) {
        if (!deletion.mediaOverlays().isEmpty() || !sideBranches.isEmpty()) {
            return "";
        }
        return (isOneCall() ? Stream.of(deletion.chosen()) : order.stream())
                .map(each -> VirshCommand.on(uri, domain, List.of("snapshot-delete", "--snapshotname", each.name()))
                        + (isOneCall() && order.size() > 1 ? " --children" : "")
                        + (deletion.metadataOnly() ? " --metadata" : ""))
                .collect(Collectors.joining(" && "));
    }

    private static Snapshot asItIs(Snapshot snapshot, DeletionRules rules) {
        return rules.images().tree().named(snapshot.name()).orElse(snapshot);
    }
}
