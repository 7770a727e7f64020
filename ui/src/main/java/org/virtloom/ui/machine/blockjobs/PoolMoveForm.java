package org.virtloom.ui.machine.blockjobs;

import java.util.List;
import java.util.Set;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.migrate.MoveDisks;
import org.virtloom.connection.query.ChoiceQueries;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.migration.Relocation;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.CheckedForm;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;

/** Moves a disk of a machine that is shut off to another pool. */
final class PoolMoveForm {
    private PoolMoveForm() {}

    static FormViewModel of(JobsViewModel jobs, MachineViewModel machine, BackingChain disk) {
        Field pool = new Field("pool", Messages.get("migration.pool.to"), Field.Kind.CHOICE, "").required();
        Field deleteOld = new Field("delete-old", Messages.get("migration.pool.deleteOld"), Field.Kind.FLAG, "");
        CheckedForm.Request<Relocation, Done> request = () -> {
            if (pool.text().isEmpty()) {
                throw new InputException(Text.of("migration.pool.none"));
            }
            return new MoveDisks(
                    machine.connection(), machine.domain(), Set.of(disk.target()), pool.text(), deleteOld.isOn());
        };
        CheckedForm<Relocation, Done> checks = new CheckedForm<>(jobs, machine, request).following(List.of(pool));
        checks.checklist().startChecking();
        Futures.whenDone(
                machine.connection().read(ChoiceQueries.POOLS),
                jobs.ui(),
                all -> {
                    List<Pool> others = CopyDiskForm.otherPools(all, disk);
                    pool.offer(others.stream().map(CopyDiskForm::choiceOf).toList());
                    others.stream()
                            .findFirst()
                            .ifPresentOrElse(
                                    best -> pool.rebase(best.name()),
                                    () -> checks.checklist()
                                            .show(List.of(Finding.of(
                                                    "no-pool", Verdict.BLOCKER, Text.of("migration.pool.none")))));
                },
                checks.checklist()::showFailure);
        return new FormViewModel(
                Messages.get("blocks.move.title", disk.target(), machine.name()),
                Messages.get("migration.pool.intro"),
                Messages.get("blocks.move.button"),
                List.of(pool, deleteOld, checks.field()),
                () -> jobs.untilUnderWay(checks.start(request.operation())));
    }
}
