package org.virtloom.model.migration;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Size;
import org.virtloom.model.text.Text;

/** Describes what a migration will do, in a few lines under each heading. */
public final class MigrationSummary {
    private MigrationSummary() {}

    public static Map<Text, List<Text>> of(MigrationChecks checks) {
        MigrationPlan plan = checks.plan();
        MigrationOptions options = plan.options();
        Map<Text, List<Text>> lines = new LinkedHashMap<>();
        lines.put(
                Text.of("migration.summary.move"),
                List.of(Text.of(
                        "migration.summary.route",
                        plan.domain().name(),
                        plan.sourceFacts().host(),
                        checks.facts().destination().host())));
        lines.put(Text.of("migration.mode"), List.of(Text.named("migration.modeText", options.mode())));
        if (!options.isOffline()) {
            lines.put(Text.of("migration.method"), List.of(Text.named("migration.methodText", options.method())));
        }
        lines.put(
                Text.of("migration.disks"),
                checks.copies().isEmpty()
                        ? List.of(Text.of("migration.summary.noCopies"))
                        : checks.copies().stream()
                                .map(MigrationSummary::copyLine)
                                .toList());
        if (!plan.rewired().isEmpty()) {
            lines.put(
                    Text.of("migration.networks"),
                    plan.rewired().stream()
                            .map(own -> Text.of(
                                    "migration.summary.network",
                                    own.name(),
                                    options.networkFor(own).name()))
                            .toList());
        }
        List<Text> chosen = Stream.of(MigrationOption.values())
                .filter(options::has)
                .map(option -> option.isSwitch()
                        ? Text.named("migration.option", option)
                        : Text.of("cli.planLine", Text.named("migration.option", option), options.text(option)))
                .toList();
        if (!chosen.isEmpty()) {
            lines.put(Text.of("migration.step.options"), chosen);
        }
        return lines;
    }

    /** The names and the total size of what is copied. */
    public static Text copied(MigrationChecks checks) {
        List<FileCopy> copies = checks.copies();
        if (copies.isEmpty()) {
            return Text.of("migration.summary.nothingCopied");
        }
        List<Text> things = new ArrayList<>();
        checks.options().copies().keySet().forEach(disk -> things.add(Text.of("migration.summary.disk", disk)));
        copies.stream()
                .map(copy -> copy.file().kind())
                .filter(kind -> kind != MachineFile.Kind.DISK)
                .distinct()
                .forEach(kind -> things.add(Text.named("migration.summary.kind", kind)));
        List<String> folders = copies.stream()
                .filter(copy -> !copy.file().isState() && !copy.target().isEmpty())
                .map(copy -> HostPaths.folder(copy.target()))
                .distinct()
                .toList();
        return Text.sentences(
                Text.of("migration.summary.copied", new Size(FileCopy.bytesOf(copies)), Text.list(things)),
                folders.isEmpty() ? Text.NONE : Text.of("migration.summary.folders", Listing.of(folders)));
    }

    /** What the source still has afterwards. */
    public static Text staying(MigrationChecks checks) {
        MigrationOptions options = checks.options();
        boolean defined = checks.plan().domain().persistent() && !options.has(MigrationOption.UNDEFINE_SOURCE);
        Text files = options.has(MigrationOption.DELETE_OLD_COPY)
                ? Text.of("migration.summary.oldCopyDeleted")
                : Text.of("migration.summary.oldCopyStays");
        Text all = Text.sentences(
                defined ? Text.of("migration.summary.definitionStays") : Text.NONE,
                checks.copies().isEmpty() ? Text.NONE : files);
        return all.isEmpty() ? Text.of("migration.summary.nothingStays") : all;
    }

    private static Text copyLine(FileCopy copy) {
        MachineFile file = copy.file();
        return Text.sentences(
                Text.of("migration.copyDisk", file.kind() == MachineFile.Kind.DISK ? file.disk() : file.path()),
                Text.verbatim(copy.target()));
    }
}
