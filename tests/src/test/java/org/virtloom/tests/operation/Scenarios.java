package org.virtloom.tests.operation;

import java.util.ArrayList;
import java.util.List;

/** The register of operations: each one is in at least one scenario. */
final class Scenarios {
    private Scenarios() {}

    /** {@code -Dvirtloom.scenario=WORDS} keeps those with these words in their name. */
    static List<Scenario> all() {
        List<Scenario> all = new ArrayList<>();
        all.addAll(PowerScenarios.all());
        all.addAll(MigrationScenarios.all());
        all.addAll(DiskHistoryScenarios.all());
        all.addAll(MachineScenarios.all());
        all.addAll(StorageScenarios.all());
        all.addAll(ImageScenarios.all());
        all.addAll(RestoreScenarios.all());
        all.addAll(HostObjectScenarios.all());
        return all.stream()
                .filter(scenario -> scenario.name().contains(System.getProperty("virtloom.scenario", "")))
                .toList();
    }
}
