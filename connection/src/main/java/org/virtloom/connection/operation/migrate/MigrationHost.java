package org.virtloom.connection.operation.migrate;

import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.calls.DomainAbortJob;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Opener;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.migration.HostReport;

/**
 * One end of a migration, on its own connection. libvirt ties a migration to the connections that began it, and the
 * paused guest must not wait behind other slow calls.
 */
final class MigrationHost {
    private static final long PATIENCE_SECONDS = 20;

    private final Host host;
    private final Opener atFirst;
    private @Nullable CompletableFuture<Driver> connection;
    private @Nullable CompletableFuture<Done> abort;

    MigrationHost(Host host) {
        this.host = host;
        // A migration continues when the user disconnects its host.
        atFirst = host.opener();
    }

    Host host() {
        return host;
    }

    /** A second abort could hit another job, so an abort is sent again only if the first was refused. */
    synchronized CompletableFuture<Done> abortOnce(Domain domain) {
        if (abort == null || abort.isCompletedExceptionally()) {
            abort = call(new DomainAbortJob(Refs.to(domain)));
        }
        return abort;
    }

    /** The open connection, or a new one if it was lost. */
    synchronized CompletableFuture<Driver> driver() {
        if (connection == null
                || connection.isCompletedExceptionally()
                || (connection.isDone() && connection.join().closed().isDone())) {
            connection = atFirst.open();
        }
        return connection;
    }

    <R> CompletableFuture<R> call(Call<R> call) {
        return driver().thenCompose(driver -> driver.call(call));
    }

    CompletableFuture<HostReport> look(UUID uuid) {
        return driver().thenCompose(driver -> new Domains(driver).read(uuid))
                .orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS)
                .handle((found, failure) ->
                        failure == null ? new HostReport(host.name(), true, found) : HostReport.silent(host.name()));
    }

    synchronized void close() {
        if (connection != null) {
            Futures.whenDone(connection, Runnable::run, Driver::close, neverOpened -> {});
            connection = null;
        }
    }
}
