package org.virtloom.ui.host.items;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import org.virtloom.connection.api.HostDocuments;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;

/** The forms that show, change and define an object of a host as XML. */
public record XmlForms(HostScope scope) {
    /** Writes a document, unless it is no longer as it was seen. */
    public interface Writer {
        CompletableFuture<?> write(Driver driver, String seen, String written);
    }

    /** {@code virsh} is the command that defines such a document, and {@code note} stands above it. */
    public void edit(String name, HostDocuments.Document document, String virsh, String note) {
        edit(
                name,
                driver -> new HostDocuments(driver).read(document),
                (driver, seen, written) -> new HostDocuments(driver).redefine(document, seen, written),
                List.of(List.of(virsh, "FILE")),
                note);
    }

    public void edit(
            String name,
            Function<Driver, CompletableFuture<String>> read,
            Writer writer,
            List<List<String>> virsh,
            String note) {
        String title = Messages.get("resources.xmlOf", name);
        scope.ask(title, read, seen -> {
            List<String> identity = identity(XmlParser.parseTrusted(seen));
            Field xml = field(seen).check(text -> {
                Inputs.require(scope.obstacle().isEmpty(), Text.verbatim(scope.obstacle()));
                Inputs.require(identity(XmlParser.parse(text)).equals(identity), Text.of("resources.identity"));
            });
            scope.prompts().fill(new FormViewModel(title, note, Messages.get("common.save"), List.of(xml), () -> {
                String written = xml.text();
                return xml.isChanged()
                        ? scope.start(
                                new HostJob(
                                        Messages.get("resources.redefine", name),
                                        Messages.get("resources.saved"),
                                        virsh),
                                driver -> writer.write(driver, seen, written).thenApply(done -> Done.DONE))
                        : completedFuture(Done.DONE);
            }));
        });
    }

    /** {@code taken} says whether a document would replace an object that exists, as libvirt lets it. */
    public <T> void define(
            String title,
            String template,
            String virsh,
            Predicate<XmlElement> taken,
            BiFunction<Driver, String, CompletableFuture<T>> define) {
        String root = XmlParser.parseTrusted(template).name();
        Field xml = field(template).check(text -> {
            XmlElement document = XmlParser.parse(text);
            Inputs.require(document.name().equals(root), Text.of("resources.wrongRoot", root));
            Inputs.require(!taken.test(document), Text.of("resources.exists"));
        });
        scope.prompts().fill(new FormViewModel(title, "", Messages.get("resources.define"), List.of(xml), () -> {
            String written = xml.text();
            return scope.start(
                    HostJob.of(title, Messages.get("resources.defined"), virsh, "FILE"),
                    driver -> define.apply(driver, written));
        }));
    }

    /** libvirt takes dashes and spaces anywhere in a UUID. */
    public static boolean hasUuid(XmlElement document, UUID uuid) {
        return document.childText("uuid")
                .orElse("")
                .replaceAll("[-\\s]", "")
                .equalsIgnoreCase(uuid.toString().replace("-", ""));
    }

    private static Field field(String text) {
        return new Field("xml", Messages.get("resources.xml"), Field.Kind.XML, text);
    }

    private static List<String> identity(XmlElement xml) {
        return List.of(
                xml.name(),
                xml.attribute("name").orElse(""),
                xml.childText("name").orElse(""),
                xml.childText("uuid").orElse(""));
    }
}
