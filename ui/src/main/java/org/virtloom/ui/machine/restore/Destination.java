package org.virtloom.ui.machine.restore;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.connection.query.ChoiceQueries;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.Units;

/** The fields that choose the host that a restore goes to, and that host's pool and network. */
final class Destination {
    // A choice's value is never empty, and no pool or network has a slash in its name.
    private static final String NONE = "/";

    final Field host;
    final Field pool = new Field("pool", Messages.get("disks.pool"), Field.Kind.CHOICE, NONE);
    final Field network = new Field("network", Messages.get("restore.form.network"), Field.Kind.CHOICE, NONE);
    private final List<HostViewModel> hosts;

    /** {@code anyPool} says in words where the files go when no pool is chosen. */
    Destination(List<HostViewModel> hosts, Optional<HostViewModel> first, Predicate<Pool> usable, String anyPool) {
        this.hosts = hosts;
        host = new Field(
                        "host",
                        Messages.get("creation.host"),
                        Field.Kind.CHOICE,
                        Integer.toString(Math.max(0, first.map(hosts::indexOf).orElse(0))))
                .offer(IntStream.range(0, hosts.size())
                        .mapToObj(index -> new Field.Choice(
                                Integer.toString(index), hosts.get(index).name()))
                        .toList());
        host.value().subscribe(chosen -> {
            fill(
                    pool,
                    anyPool,
                    ChoiceQueries.POOLS.map(pools -> pools.stream()
                            .filter(usable)
                            .map(Destination::choiceOf)
                            .toList()));
            fill(
                    network,
                    Messages.get("restore.form.sameNetworks"),
                    ChoiceQueries.NETWORKS.map(all -> all.stream()
                            .map(each -> new Field.Choice(
                                    each.name(), Messages.get("restore.form.otherNetwork", each.name())))
                            .toList()));
        });
    }

    HostViewModel host() {
        return hosts.get(Integer.parseInt(host.text()));
    }

    String pool() {
        return pool.text().equals(NONE) ? "" : pool.text();
    }

    String network() {
        return network.text().equals(NONE) ? "" : network.text();
    }

    // A host that does not answer leaves only the first choice, and the checks then say why.
    private void fill(Field field, String none, HostQuery<List<Field.Choice>> query) {
        HostViewModel asked = host();
        Field.Choice first = new Field.Choice(NONE, none);
        field.value().set(NONE);
        field.offer(List.of(first));
        Futures.whenDone(
                asked.read(query),
                Runnable::run,
                choices -> {
                    if (asked.equals(host())) {
                        field.offer(Stream.concat(Stream.of(first), choices.stream())
                                .toList());
                    }
                },
                unanswered -> {});
    }

    private static Field.Choice choiceOf(Pool pool) {
        return new Field.Choice(
                pool.name(),
                pool.availableBytes() == 0
                        ? pool.name()
                        : Messages.get("disks.poolFree", pool.name(), Units.bytes((double) pool.availableBytes())));
    }
}
