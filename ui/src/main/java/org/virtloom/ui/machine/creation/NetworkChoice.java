package org.virtloom.ui.machine.creation;

import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import org.virtloom.model.creation.GuestPlatform;
import org.virtloom.model.creation.Hardware;
import org.virtloom.model.creation.HostOffer;
import org.virtloom.model.creation.Proposal;
import org.virtloom.model.device.MacAddress;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Field;

/** The network that a new machine's interface connects to. */
final class NetworkChoice {
    private static final String NETWORK = "network:";
    private static final String BRIDGE = "bridge";
    private static final String USER = "user";
    private static final String NONE = "none";

    final Field field = new Field("network", Messages.get("creation.network"), Field.Kind.CHOICE, USER);
    final Field bridge = Inputs.text("bridge", Messages.get("networks.bridge"), "")
            .hint("br0")
            .required();

    private final String mac = MacAddress.random();

    NetworkChoice() {
        bridge.shownWhen(Bindings.createBooleanBinding(
                () -> field.shown().getValue() && field.text().equals(BRIDGE), field.shown(), field.value()));
    }

    void offer(Proposal proposal) {
        HostOffer offer = proposal.offer();
        Stream<Field.Choice> networks = offer.networks().stream()
                .map(each -> new Field.Choice(
                        NETWORK + each.name(),
                        each.state().active()
                                ? Messages.get("creation.onNetwork", each.name(), each.modeInWords())
                                : Messages.get("creation.onStoppedNetwork", each.name(), each.modeInWords())));
        Stream<Field.Choice> planned = offer.newNetwork().stream()
                .map(each ->
                        new Field.Choice(NETWORK + each.name(), Messages.get("creation.onNewNetwork", each.name())));
        Stream<Field.Choice> others = Stream.of(
                        new Field.Choice(BRIDGE, Messages.get("creation.onBridge")),
                        new Field.Choice(USER, Messages.get("creation.userNetwork")),
                        new Field.Choice(NONE, Messages.get("creation.none")))
                .filter(choice -> !choice.value().equals(USER)
                        || offer.platform().filter(GuestPlatform::isQemu).isPresent());
        FieldGroup.propose(
                field,
                proposal.nic()
                        .map(nic -> nic.type().equals(USER) ? USER : NETWORK + nic.source())
                        .orElse(NONE),
                Stream.of(networks, planned, others)
                        .flatMap(Function.identity())
                        .toList());
    }

    Optional<Hardware.Nic> nic() {
        String chosen = field.text();
        if (chosen.startsWith(NETWORK)) {
            return Optional.of(new Hardware.Nic("network", chosen.substring(NETWORK.length()), mac));
        }
        return chosen.equals(NONE)
                ? Optional.empty()
                : Optional.of(new Hardware.Nic(chosen, Inputs.entered(bridge), mac));
    }
}
