package org.virtloom.connection.operation.backup;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.HostObjects;
import org.virtloom.connection.api.backup.BackupFolders;
import org.virtloom.connection.api.host.HostChoices;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.api.storage.Pools;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.hostobject.NewObject;
import org.virtloom.model.creation.FreeNames;
import org.virtloom.model.creation.HostSetup;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.host.ObjectAction;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;

/** Makes a pool of a backup folder, so that any client can find the backups. */
public final class BackupPools {
    private static final String NAME = "backups";

    private BackupPools() {}

    /**
     * The active pool of a folder, given by path or pool name. A pool that is created or started here is never undone.
     */
    public static Pool ensure(Steps steps, String folder) {
        // Wait for running surveys, since one of them may have a temporary pool on this folder.
        return find(steps, folder)
                .orElseGet(() -> new ImageSurvey(steps.driver())
                        .within(
                                Set.of(),
                                unused -> CompletableFuture.supplyAsync(
                                        () -> find(steps, folder).orElseGet(() -> make(steps, folder)),
                                        task -> Worker.spawn("operation", task)))
                        .join());
    }

    private static Optional<Pool> find(Steps steps, String folder) {
        return BackupFolders.poolFor(
                folder, new HostChoices(steps.driver()).pools().join());
    }

    private static Pool make(Steps steps, String folder) {
        HostObjects objects = new HostObjects(steps.driver());
        Map<Pool, HostObject> all = new HashMap<>();
        objects.list(HostObject.Kind.POOL)
                .join()
                .forEach(object -> all.put(
                        Pool.of(XmlParser.parseTrusted(objects.xml(object).join())), object));
        Optional<Pool> stopped = BackupFolders.poolFor(
                folder,
                all.keySet().stream().filter(pool -> !pool.isTemporary()).toList());
        String name = stopped.map(Pool::name)
                .orElseGet(() ->
                        new FreeNames(all.keySet().stream().map(Pool::name).toList()).take(NAME, ""));
        if (stopped.isPresent()) {
            objects.perform(ObjectAction.START, Objects.requireNonNull(all.get(stopped.get())))
                    .join();
            steps.keepAlso(Text.of("creation.poolStarted", name));
        } else {
            steps.require(folder.startsWith("/"), "no-such-pool", Text.of("backups.noSuchPool", folder));
            NewObject made = NewObject.define(
                    steps,
                    HostObject.Kind.POOL,
                    new HostSetup.CreatePool(name, HostPaths.folder(HostPaths.normal(folder + "/file"))).toXml());
            new Pools(steps.driver()).buildFolder(made.object()).join();
            made.start(true, true);
            steps.keepAlso(Text.of("backups.poolMade", folder, name));
        }
        return new Volumes(steps.driver()).pool(name).join();
    }
}
