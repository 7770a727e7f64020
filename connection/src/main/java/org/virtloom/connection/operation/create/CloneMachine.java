package org.virtloom.connection.operation.create;

import java.util.UUID;
import org.virtloom.connection.api.creation.Cloning;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.model.check.Checked;
import org.virtloom.model.creation.Blueprint;
import org.virtloom.model.creation.ClonePlan;
import org.virtloom.model.creation.CloneSource;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Text;

/** Makes a full or linked clone of a machine that is shut off, and gives the clone's UUID. */
public record CloneMachine(Host host, ClonePlan plan) implements Operation<Blueprint, UUID> {
    @Override
    public Job.Description description() {
        return Job.Description.of(
                Text.of("cloning.job", plan.source().domain().name(), plan.name()),
                VirshCommand.allOnHost(host.uri(), plan.blueprint().commands(false)));
    }

    @Override
    public boolean needsOwnConnection() {
        return true;
    }

    @Override
    public Checked<Blueprint> inspect(Steps steps) {
        Provisioning asPlanned = new Provisioning(steps, host, plan.blueprint());
        asPlanned.requireNewIdentity();
        asPlanned.requireOriginalUnchanged();
        CloneSource source = new Cloning(steps.driver())
                .survey(steps.machine(plan.source().domain()))
                .join();
        for (CloneSource.Disk disk : source.disks()) {
            Text obstacle = source.obstacle(disk);
            steps.require(
                    obstacle.isEmpty() || !plan.targets().contains(disk.target()),
                    "disk-not-clonable",
                    Text.of("cloning.untick", obstacle));
        }
        ClonePlan now = new ClonePlan(source, plan.name(), plan.linked(), plan.pool(), plan.targets());
        return Checked.of(now.blueprint(), now.findings());
    }

    @Override
    public Outcome<UUID> perform(Steps steps, Blueprint blueprint) {
        steps.job().setVirsh(VirshCommand.allOnHost(host.uri(), blueprint.commands(false)));
        return Outcome.succeeded(Text.of("resources.created"), new Provisioning(steps, host, blueprint).make(false));
    }
}
