package org.virtloom.model.snapshot;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.uri.LibvirtUri;

/**
 * Snapshots to delete.
 *
 * @param doomed children before their parents, ending with the one that the user chose
 * @param metadataOnly whether libvirt only forgets them, and leaves all data where it is
 */
public record Deletion(List<Snapshot> doomed, boolean metadataOnly) {
    /** One call. */
    public record Step(String name, boolean withChildren) {}

    public static Deletion of(SnapshotTree tree, Snapshot snapshot, boolean withChildren, boolean metadataOnly) {
        return new Deletion(withChildren ? tree.family(snapshot) : List.of(snapshot), metadataOnly);
    }

    public Snapshot chosen() {
        return doomed.get(doomed.size() - 1);
    }

    /** An internal snapshot that is meant to stay, but lies in an overlay that libvirt would remove without a word. */
    public Optional<Snapshot> casualty(SnapshotTree tree) {
        return merged().stream()
                .flatMap(each -> tree.children(each).stream())
                .filter(child -> !child.isExternal())
                .filter(child -> doomed.stream().noneMatch(each -> each.name().equals(child.name())))
                .findFirst();
    }

    /** Those whose overlays are merged into the images under them. */
    public List<Snapshot> merged() {
        return doomed.stream()
                .filter(each -> !metadataOnly && each.isExternal())
                .toList();
    }

    /** libvirt merges external snapshots only one at a time. */
    public List<Step> steps() {
        return !merged().isEmpty()
                ? doomed.stream().map(each -> new Step(each.name(), false)).toList()
                : List.of(new Step(chosen().name(), doomed.size() > 1));
    }

    public String command(LibvirtUri uri, Domain domain) {
        return steps().stream()
                .map(step -> VirshCommand.on(uri, domain, List.of("snapshot-delete", "--snapshotname", step.name()))
                        + (step.withChildren() ? " --children" : "")
                        + (metadataOnly ? " --metadata" : ""))
                .collect(Collectors.joining(" && "));
    }
}
