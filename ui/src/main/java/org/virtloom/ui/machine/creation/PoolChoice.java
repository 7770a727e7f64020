package org.virtloom.ui.machine.creation;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.virtloom.model.creation.HostOffer;
import org.virtloom.model.creation.HostSetup;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.Units;

/** The field that chooses where new volumes go. */
final class PoolChoice {
    final Field field = new Field("pool", Messages.get("disks.pool"), Field.Kind.CHOICE, "")
            .required()
            .hint(Messages.get("disks.noPools"));
    private List<Pool> pools = List.of();

    /** Keeps the choice if it still exists; else takes the first that is preferred, or else "default". */
    void offer(List<Pool> active, Predicate<Pool> preferred) {
        pools = active.stream().filter(Pool::canMakeDisks).toList();
        if (chosen().isEmpty()) {
            field.value()
                    .set(pools.stream()
                            .min(Comparator.comparing((Pool pool) -> !preferred.test(pool))
                                    .thenComparing(pool -> !pool.name().equals("default"))
                                    .thenComparing(pool -> !pool.holdsFiles()))
                            .map(Pool::name)
                            .orElse(""));
        }
        field.offer(pools.stream()
                .map(pool -> new Field.Choice(
                        pool.name(),
                        pool.availableBytes() == 0
                                ? pool.name()
                                : Messages.get(
                                        "disks.poolFree", pool.name(), Units.bytes((double) pool.availableBytes()))))
                .toList());
    }

    /** Includes the pools that must first be created or started. */
    void offer(HostOffer offer, String proposed) {
        offer(offer.pools(), pool -> pool.name().equals(proposed));
        field.offer(field.choices().stream()
                .map(choice -> {
                    HostSetup setup = offer.poolSetups().get(choice.value());
                    return setup == null
                            ? choice
                            : new Field.Choice(
                                    choice.value(),
                                    setup instanceof HostSetup.Start
                                            ? Messages.get("creation.stoppedPool", choice.value())
                                            : Messages.get("creation.newPool", choice.value()));
                })
                .toList());
    }

    Optional<Pool> chosen() {
        return pools.stream().filter(pool -> pool.name().equals(field.text())).findFirst();
    }

    /** For a plan that makes no volume, any pool will do. */
    Pool orNone() {
        return chosen().orElse(new Pool("", "", "", 0));
    }
}
