package org.virtloom.ui.machine.interfaces;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virtloom.model.device.DevicePair;
import org.virtloom.model.edit.Mutation;
import org.virtloom.model.network.Ip;
import org.virtloom.model.network.PortForward;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Numbers;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.machine.devices.DeviceDrafts;
import org.virtloom.ui.machine.editing.Draft;
import org.virtloom.ui.machine.editing.EditContext;

/** The forms that forward a port of the host to a guest, and remove forwards. */
final class ForwardDrafts {
    private static final int SSH = 22;
    private static final int FIRST_PROPOSED = 2222;
    private static final int FIRST_UNPRIVILEGED = 1024;

    private ForwardDrafts() {}

    static Draft add(EditContext context, DevicePair nic) {
        List<PortForward> taken = PortForward.allIn(context.configuration());
        int free = IntStream.range(FIRST_PROPOSED, 2 * FIRST_PROPOSED)
                .filter(port -> taken.stream().noneMatch(PortForward.of("tcp", "", port, SSH)::clashesWith))
                .findFirst()
                .orElse(FIRST_PROPOSED);
        Field protocol = new Field("protocol", Messages.get("disks.protocol"), Field.Kind.CHOICE, "tcp")
                .offer(List.of(new Field.Choice("tcp", "TCP"), new Field.Choice("udp", "UDP")));
        Field guestPort = port("guest-port", Messages.get("interfaces.forward.guestPort"), SSH);
        Field hostPort = port("host-port", Messages.get("interfaces.forward.hostPort"), free);
        Field address = address(context.machine().host().name());
        hostPort.noting(hostPort.value()
                .map(text -> Numbers.whole(text)
                                .filter(port -> port < FIRST_UNPRIVILEGED)
                                .isPresent()
                        ? Messages.get("interfaces.forward.lowPort")
                        : ""));
        hostPort.check(text -> {
            PortForward wanted =
                    PortForward.of(protocol.text(), address.text().strip(), LibvirtUri.port(text.strip()), SSH);
            for (PortForward other : taken) {
                Inputs.require(!other.clashesWith(wanted), Text.of("interfaces.forward.taken", other.words()));
            }
        });
        protocol.check(unused -> Inputs.require(!lacksPasst(context), Text.of("interfaces.forward.noPasst")));
        boolean usesPasst = nic.saved().orElse(nic.shown()).get("backend/@type").equals("passt");
        return new Draft(Messages.get("interfaces.forward.title"))
                .intro(usesPasst ? "" : Messages.get("interfaces.forward.intro"))
                .button(Messages.get("edit.add"))
                .about(nic.key())
                .fields(List.of(guestPort, hostPort, protocol, address))
                .change(() -> Mutation.onDevice(
                        nic.key(),
                        PortForward.of(
                                protocol.text(),
                                Ip.parse(address.text().strip()).toString(),
                                LibvirtUri.port(hostPort.text().strip()),
                                LibvirtUri.port(guestPort.text().strip()))::addTo));
    }

    static Draft remove(EditContext context, DevicePair nic) {
        List<PortForward> all = PortForward.allOf(DeviceDrafts.fresh(context, nic));
        List<Field> boxes = IntStream.range(0, all.size())
                .mapToObj(index ->
                        Inputs.flag("forward-" + index, all.get(index).words().toString(), all.size() == 1))
                .toList();
        return new Draft(Messages.get("interfaces.forward.removeTitle"))
                .intro(Messages.get("interfaces.forward.removeIntro"))
                .button(Messages.get("devices.removeButton"))
                .about(nic.key())
                .fields(boxes)
                .change(() -> {
                    List<PortForward> ticked = IntStream.range(0, all.size())
                            .filter(index -> boxes.get(index).isOn())
                            .mapToObj(all::get)
                            .toList();
                    return Mutation.onDevice(nic.key(), xml -> ticked.forEach(forward -> forward.removeFrom(xml)));
                });
    }

    // libvirt 9.0 refuses this backend, and older daemons ignore it.
    private static boolean lacksPasst(EditContext context) {
        HostViewModel host = context.machine().host();
        return context.capabilities().lacksPasst()
                || (!host.entry().isSimulated()
                        && host.info().filter(info -> info.isOlderThan(9, 1)).isPresent());
    }

    private static Field address(String host) {
        Field address = new Field(
                        "listen-address",
                        Messages.get("setting.LISTEN_ADDRESS"),
                        Field.Kind.SUGGESTION,
                        PortForward.LOOPBACK)
                .offer(Stream.of(PortForward.LOOPBACK, "::1", "0.0.0.0")
                        .map(Field.Choice::of)
                        .toList())
                .required()
                .check(text -> Ip.parse(text.strip()));
        return address.noting(address.value()
                .map(text -> text.strip().startsWith("127.") || text.strip().equals("::1")
                        ? Messages.get("interfaces.forward.private", host)
                        : Messages.get("interfaces.forward.public", host)));
    }

    private static Field port(String id, String label, int proposed) {
        return Inputs.text(id, label, Integer.toString(proposed))
                .required()
                .check(text -> LibvirtUri.port(text.strip()));
    }
}
