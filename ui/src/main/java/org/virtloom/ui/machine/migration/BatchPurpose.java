package org.virtloom.ui.machine.migration;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.migration.PlanWords;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.NaturalOrder;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.MovedMachines;

/** What a plan for many machines is for. */
sealed interface BatchPurpose {
    String title();

    /** The machines that are still to move. */
    List<MachineViewModel> machines();

    default boolean hasMachines() {
        return !machines().isEmpty();
    }

    /** The host that all go to, if the user has named one. */
    Optional<HostViewModel> destination();

    /** The result text after the plan has run and these machines have moved. */
    Text result(Set<MachineViewModel> moved);

    /** Moves the selected machines. */
    record Move(List<MachineViewModel> selected, Optional<HostViewModel> destination) implements BatchPurpose {
        @Override
        public String title() {
            return Messages.get("migration.several", selected.size());
        }

        @Override
        public List<MachineViewModel> machines() {
            return selected.stream().filter(MachineViewModel::isPresent).toList();
        }

        @Override
        public Text result(Set<MachineViewModel> moved) {
            return Text.NONE;
        }
    }

    /** Empties a host. */
    record Enter(HostViewModel host) implements BatchPurpose {
        @Override
        public String title() {
            return Messages.get("migration.entering", host.name());
        }

        @Override
        public List<MachineViewModel> machines() {
            return byName(host.machines());
        }

        /** Called on every change, so it avoids sorting. */
        @Override
        public boolean hasMachines() {
            return !host.machines().isEmpty();
        }

        @Override
        public Optional<HostViewModel> destination() {
            return Optional.empty();
        }

        @Override
        public Text result(Set<MachineViewModel> moved) {
            return host.is(ConnectionState.CONNECTED)
                    ? PlanWords.remaining(
                            host.name(),
                            machines().stream().map(MachineViewModel::domain).toList())
                    : Text.of("migration.seen.silent", host.name());
        }
    }

    /** Brings a host's machines back. */
    record Leave(HostViewModel host, MovedMachines moves) implements BatchPurpose {
        @Override
        public String title() {
            return Messages.get("migration.leaving", host.name());
        }

        @Override
        public List<MachineViewModel> machines() {
            return byName(moves.awayFrom(host));
        }

        @Override
        public Optional<HostViewModel> destination() {
            return Optional.of(host);
        }

        @Override
        public Text result(Set<MachineViewModel> moved) {
            List<String> away = machines().stream()
                    .filter(machine -> !moved.contains(machine))
                    .map(MachineViewModel::name)
                    .toList();
            return away.isEmpty()
                    ? Text.of("migration.plan.left", host.name())
                    : Text.of("migration.plan.stillAway", host.name(), Listing.of(away));
        }
    }

    private static List<MachineViewModel> byName(Collection<MachineViewModel> machines) {
        return machines.stream()
                .sorted(Comparator.comparing(MachineViewModel::name, NaturalOrder::compare))
                .toList();
    }
}
