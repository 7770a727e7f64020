package org.virtloom.model.migration;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.virtloom.model.text.Text;

/** What a migration will do, in a few lines for each of its sides. */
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
        lines.put(Text.of("migration.method"), List.of(Text.named("migration.methodText", options.method())));
        lines.put(
                Text.of("migration.disks"),
                plan.copiedDisks().isEmpty()
                        ? List.of(Text.of("migration.summary.noCopies"))
                        : plan.copiedDisks().stream()
                                .map(disk -> Text.sentences(
                                        Text.of("migration.copyDisk", disk.target()), Text.verbatim(plan.pathOf(disk))))
                                .toList());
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
}
