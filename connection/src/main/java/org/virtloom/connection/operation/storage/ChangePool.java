package org.virtloom.connection.operation.storage;

import java.util.List;
import java.util.Set;
import org.virtloom.connection.api.HostObjects;
import org.virtloom.connection.api.ObjectCalls;
import org.virtloom.connection.api.storage.Pools;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.calls.PoolDelete;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.hostobject.ObjectChecks;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.host.ObjectAction;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.storage.PoolDetails;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;

/** The actions that apply only to pools, and not to other host objects. */
public record ChangePool(Host host, HostObject pool, Action action) implements Operation<PoolDetails, Done> {

    public static final Finding FORMATS = Finding.of("formats-device", Verdict.WARNING, Text.of("storage.buildText"));

    /** What to do. */
    public enum Action {
        REFRESH,
        /** Makes its folder, or formats its devices if they are blank. */
        BUILD,
        /** Deletes the pool, and also its folder or volume group if that is empty. */
        DELETE_WITH_STORAGE
    }

    @Override
    public Job.Description description() {
        return switch (action) {
            case REFRESH ->
                Job.Description.onHost(
                        host, Text.of("storage.refreshPool", pool.name()), List.of(pool.command("refresh")));
            case BUILD ->
                Job.Description.onHost(host, Text.of("storage.buildPool", pool.name()), List.of(pool.command("build")));
            case DELETE_WITH_STORAGE ->
                Job.Description.onHost(
                        host,
                        ObjectAction.DELETE.title(pool),
                        List.of(ObjectAction.STOP.command(pool), pool.command("delete"), pool.undefineCommand()));
        };
    }

    @Override
    public Checked<PoolDetails> inspect(Steps steps) {
        PoolDetails now = new ObjectChecks(steps).pool(pool);
        if (action == Action.BUILD) {
            steps.requireNo("wrong-state", now.state().unlessStopped());
            return Checked.of(now, Set.of("dir", "netfs").contains(now.pool().type()) ? List.of() : List.of(FORMATS));
        }
        steps.requireNo("wrong-state", now.state().unlessActive());
        if (action == Action.DELETE_WITH_STORAGE) {
            steps.require(now.hasRemovableStorage(), "storage-stays", Text.of("storage.storageStays"));
            requireEmpty(steps, now);
        }
        return Checked.of(now);
    }

    @Override
    public Outcome<Done> perform(Steps steps, PoolDetails now) {
        Pools pools = new Pools(steps.driver());
        return switch (action) {
            case REFRESH -> {
                pools.refresh(pool).join();
                yield Outcome.succeeded(Text.of("storage.refreshed"));
            }
            case BUILD -> {
                pools.build(pool, now.pool().type(), true).join();
                yield Outcome.succeeded(Text.of("storage.built"));
            }
            case DELETE_WITH_STORAGE -> delete(steps, now);
        };
    }

    private Outcome<Done> delete(Steps steps, PoolDetails now) {
        HostObjects objects = new HostObjects(steps.driver());
        int reconnections = steps.driver().reconnections();
        objects.perform(ObjectAction.STOP, pool).join();
        steps.onFailure(
                Text.of("storage.stoppedPool", pool.name()).toString(),
                () -> objects.perform(ObjectAction.START, pool).join());
        // Files may have been added while the host was unreachable, and a stopped pool does not list its volumes.
        steps.require(
                steps.driver().reconnections() == reconnections,
                "check-outdated",
                Text.of("storage.emptyUnknown", now.name()));
        steps.call(new PoolDelete(ObjectCalls.POOLS.refTo(pool)));
        steps.keep(Text.of("storage.storageRemoved", pool.name()));
        objects.perform(ObjectAction.DELETE, pool).join();
        return Outcome.succeeded(ObjectAction.DELETE.success());
    }

    // libvirt removes a volume group with all that is in it.
    private void requireEmpty(Steps steps, PoolDetails now) {
        new Pools(steps.driver()).refresh(pool).join();
        List<String> names = new Volumes(steps.driver())
                .list(now).join().stream().map(Volume::name).toList();
        steps.require(names.isEmpty(), "pool-not-empty", Text.of("storage.notEmpty", Listing.of(names)));
    }
}
