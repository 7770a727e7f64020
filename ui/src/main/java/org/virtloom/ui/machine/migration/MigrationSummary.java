package org.virtloom.ui.machine.migration;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.migration.MigrationOption;
import org.virtloom.model.migration.MigrationOptions;
import org.virtloom.model.migration.MigrationPlan;
import org.virtloom.model.text.Messages;

/** What a migration will do, in a line for each of its sides. */
final class MigrationSummary {
    private MigrationSummary() {}

    static Map<String, String> of(MigrationOrder order) {
        MigrationPlan plan = order.checks().plan();
        MigrationOptions options = plan.options();
        Map<String, String> lines = new LinkedHashMap<>();
        lines.put(
                Messages.get("migration.summary.move"),
                Messages.get(
                        "migration.summary.route",
                        plan.domain().name(),
                        order.machine().host().name(),
                        order.destination().name()));
        lines.put(Messages.get("migration.mode"), Messages.of("migration.modeText", options.mode()));
        lines.put(Messages.get("migration.method"), Messages.of("migration.methodText", options.method()));
        lines.put(
                Messages.get("migration.disks"),
                plan.copiedDisks().isEmpty()
                        ? Messages.get("migration.summary.noCopies")
                        : plan.copiedDisks().stream()
                                .map(disk ->
                                        Messages.get("migration.copyDisk", disk.target()) + " " + plan.pathOf(disk))
                                .collect(Collectors.joining("\n")));
        String chosen = Stream.of(MigrationOption.values())
                .filter(options::has)
                .map(option -> Messages.of("migration.option", option)
                        + (option.isSwitch() ? "" : ": " + options.text(option)))
                .collect(Collectors.joining("\n"));
        if (!chosen.isEmpty()) {
            lines.put(Messages.get("migration.step.options"), chosen);
        }
        return lines;
    }
}
