package org.virtloom.ui.host.networks;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import javafx.beans.property.SimpleBooleanProperty;
import org.virtloom.connection.operation.network.UpdateNetwork;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.device.MacAddress;
import org.virtloom.model.network.Ip;
import org.virtloom.model.network.NetworkEntry;
import org.virtloom.model.network.NetworkSection;
import org.virtloom.model.network.VirtualNetwork;
import org.virtloom.model.text.Amount;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;

/** The form that adds or changes one entry of a network. Settings that it has no field for are not changed. */
final class EntryForm {
    private final VirtualNetwork network;
    private final NetworkSection section;
    private final Optional<NetworkEntry> old;
    private final Map<Field, BiConsumer<XmlElement, String>> writers = new LinkedHashMap<>();

    EntryForm(VirtualNetwork network, NetworkSection section, Optional<NetworkEntry> old) {
        this.network = network;
        this.section = section;
        this.old = old;
        switch (section) {
            case IP_DHCP_RANGE -> range();
            case IP_DHCP_HOST -> staticHost();
            case PORTGROUP -> portGroup();
            case DNS_HOST -> hostRecord();
            case DNS_TXT -> {
                field("name", Messages.get("resources.name"), "@name")
                        .required()
                        .check(EntryForm::checkDnsName);
                field("value", Messages.get("networks.value"), "@value").required();
            }
            case DNS_SRV -> serviceRecord();
        }
    }

    static void checkDnsName(String text) throws InputException {
        Inputs.require(text.strip().matches("[\\w.-]*"), Text.of("networks.badDnsName"));
    }

    FormViewModel form(HostScope scope) {
        Field place = new Field("place", Messages.get("networks.place"), Field.Kind.CHOICE, "last")
                .offer(List.of(
                        new Field.Choice("last", Messages.get("networks.last")),
                        new Field.Choice("first", Messages.get("networks.first"))))
                .shownWhen(new SimpleBooleanProperty(old.isEmpty()));
        String title = old.isEmpty()
                ? Messages.of("networks.addEntry", section)
                : Messages.of("networks.changeEntry", section);
        return new FormViewModel(
                Messages.get("edit.formTitle", network.name(), title),
                network.state().active() ? Messages.get("networks.noRestart") : "",
                old.isEmpty() ? Messages.get("edit.add") : Messages.get("edit.apply"),
                Stream.concat(writers.keySet().stream(), Stream.of(place)).toList(),
                () -> {
                    NetworkEntry entry = entry();
                    return old.equals(Optional.of(entry))
                            ? completedFuture(entry)
                            : scope.submit(
                                    new UpdateNetwork(
                                            scope.connection(),
                                            network,
                                            old,
                                            Optional.of(entry),
                                            place.text().equals("first")),
                                    Accepted.NONE);
                });
    }

    private NetworkEntry entry() throws InputException {
        XmlElement element = old.map(NetworkEntry::element).orElseGet(() -> XmlParser.newElement(section.element()));
        writers.forEach((field, writer) -> writer.accept(element, Inputs.entered(field)));
        int block = section.isDhcp()
                ? network.blockFor(Ip.parse(element.attribute("ip")
                                .or(() -> element.attribute("start"))
                                .orElse("")))
                        .index()
                : -1;
        NetworkEntry entry = NetworkEntry.of(section, block, element);
        network.requireFits(entry, old);
        return entry;
    }

    private void range() {
        Field start = field("start", Messages.get("networks.rangeStart"), "@start")
                .required()
                .check(text -> network.blockFor(Ip.parse(text)));
        field("end", Messages.get("networks.rangeEnd"), "@end").required().check(text -> {
            Ip end = Ip.parse(text);
            network.requireRange(Ip.read(start.text()).orElse(end), end);
        });
    }

    private void staticHost() {
        Field address = field("address", Messages.get("networks.address"), "@ip")
                .required()
                .check(text -> network.blockFor(Ip.parse(text)));
        Field mac = field("mac", Messages.get("networks.mac"), "@mac")
                .shownWhen(address.value().map(text -> !text.contains(":")))
                .check(text -> {
                    if (!text.isBlank()) {
                        MacAddress.check(text.strip());
                    }
                });
        Field client = field("client", Messages.get("networks.client"), "@id")
                .shownWhen(address.value().map(text -> text.contains(":")))
                .check(text -> Inputs.require(text.strip().matches("[\\p{XDigit}:]*"), Text.of("networks.badClient")));
        field("name", Messages.get("networks.hostName"), "@name")
                .hint(Messages.get("networks.optionalWithMac"))
                .check(EntryForm::checkDnsName)
                .check(text -> Inputs.require(
                        !(text.strip() + Inputs.entered(mac) + Inputs.entered(client)).isEmpty(),
                        Text.of("networks.whose")));
    }

    private void hostRecord() {
        field("address", Messages.get("networks.address"), "@ip").required().check(Ip::parse);
        Field names = Inputs.text(
                        "names",
                        Messages.get("networks.hostNames"),
                        String.join(" ", old.map(NetworkEntry::hostNames).orElse(List.of())))
                .hint(Messages.get("networks.namesHint"))
                .required()
                .check(text -> checkDnsName(text.replace(" ", "")));
        writers.put(names, (element, text) -> {
            element.removeChildren("hostname");
            Stream.of(text.split(" +")).forEach(name -> element.add("hostname").setText(name));
        });
    }

    private void serviceRecord() {
        field("service", Messages.get("networks.service"), "@service")
                .hint("ldap")
                .required()
                .check(EntryForm::checkDnsName);
        field("protocol", Messages.get("networks.protocol"), "@protocol")
                .hint("tcp")
                .required()
                .check(EntryForm::checkDnsName);
        field("domain", Messages.get("networks.domain"), "@domain")
                .hint(Messages.get("networks.optional"))
                .check(EntryForm::checkDnsName);
        Field target = field("target", Messages.get("networks.target"), "@target")
                .hint(Messages.get("networks.optional"))
                .check(EntryForm::checkDnsName);
        // libvirt allows these only with a target.
        Stream.of(
                        number("port", Messages.get("networks.port"), "@port", 1, 65_535),
                        number("priority", Messages.get("networks.priority"), "@priority", 0, 65_535),
                        number("weight", Messages.get("networks.weight"), "@weight", 0, 65_535))
                .forEach(field -> field.shownWhen(target.value().map(text -> !text.isBlank())));
    }

    private void portGroup() {
        field("name", Messages.get("resources.name"), "@name").required();
        number("vlan", Messages.get("networks.vlan"), "vlan/tag/@id", 0, 4095);
        rate("inbound", Messages.get("networks.inbound"), "bandwidth/inbound/@average");
        rate("outbound", Messages.get("networks.outbound"), "bandwidth/outbound/@average");
        writers.put(
                Inputs.flag(
                        "default",
                        Messages.get("networks.defaultGroup"),
                        old.filter(group -> group.get("@default").equals("yes")).isPresent()),
                (element, on) -> new XmlPath("@default").set(element, on.isEmpty() ? "" : "yes"));
    }

    private void rate(String id, String label, String path) {
        Field field = field(id, label, path)
                .hint(Messages.get("networks.optional"))
                .check(text -> {
                    if (!text.isBlank()) {
                        long kibibytes = Amount.NETWORK_RATE.read(text) >> 10;
                        Inputs.require(
                                kibibytes >= 1 && kibibytes <= Integer.MAX_VALUE,
                                Text.of("networks.badNumber", 1, Integer.MAX_VALUE));
                    }
                });
        writers.put(
                field,
                (element, text) -> new XmlPath(path)
                        .set(
                                element,
                                Amount.NETWORK_RATE
                                        .tryRead(text)
                                        .map(bytes -> Long.toString(bytes >> 10))
                                        .orElse("")));
    }

    private Field number(String id, String label, String path, int least, int most) {
        return field(id, label, path)
                .hint(Messages.get("networks.optional"))
                .check(text -> Inputs.require(
                        text.isBlank()
                                || XmlNumbers.whole(text)
                                        .filter(number -> number >= least && number <= most)
                                        .isPresent(),
                        Text.of("networks.badNumber", least, most)));
    }

    private Field field(String id, String label, String path) {
        Field field = Inputs.text(id, label, old.map(entry -> entry.get(path)).orElse(""));
        writers.put(field, (element, text) -> new XmlPath(path).set(element, text));
        return field;
    }
}
