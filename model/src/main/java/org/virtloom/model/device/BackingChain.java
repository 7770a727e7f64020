package org.virtloom.model.device;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;

/**
 * A disk's images, the active one first.
 *
 * @param mirror where a running copy or active commit writes
 */
public record BackingChain(
        String target, List<Layer> layers, boolean readOnly, boolean shareable, Optional<Mirror> mirror) {
    /** One image of the chain. The index is negative unless the domain is running. */
    public record Layer(String source, String format, long index) {
        public static Layer unnumbered(Disks.Image image) {
            return new Layer(image.source(), image.format(), -1);
        }

        public Disks.Image image() {
            return new Disks.Image(source, format);
        }
    }

    /** A pivot needs a ready mirror. A mirror can have copied all bytes and still not be ready. */
    public record Mirror(Disks.Image image, boolean ready) {}

    /** The chains of the disks that have an image. CD and floppy drives are left out. */
    public static List<BackingChain> allOf(XmlElement domain) {
        return diskElements(domain).stream()
                .filter(disk -> disk.attribute("device").orElse("disk").equals("disk"))
                .map(BackingChain::of)
                .filter(chain -> !chain.layers.isEmpty())
                .toList();
    }

    public static Optional<BackingChain> find(XmlElement domain, String target) {
        return diskElements(domain).stream()
                .map(BackingChain::of)
                .filter(chain -> chain.target.equals(target) && !chain.layers.isEmpty())
                .findFirst();
    }

    public static BackingChain of(XmlElement disk) {
        List<Layer> layers = new ArrayList<>();
        Optional<XmlElement> level = Optional.of(disk);
        for (Disks.Image image : Disks.chain(disk)) {
            Optional<String> index = layers.isEmpty()
                    ? disk.childAttribute("source", "index")
                    : level.flatMap(store -> store.attribute("index"));
            layers.add(new Layer(
                    image.source(),
                    image.format(),
                    index.flatMap(XmlNumbers::whole).orElse(-1L)));
            level = level.flatMap(store -> store.child("backingStore"));
        }
        return new BackingChain(
                disk.childAttribute("target", "dev").orElse(""),
                List.copyOf(layers),
                disk.child("readonly").isPresent(),
                disk.child("shareable").isPresent(),
                disk.child("mirror").flatMap(BackingChain::mirror));
    }

    public static List<XmlElement> diskElements(XmlElement domain) {
        return domain.child("devices").map(devices -> devices.children("disk")).orElse(List.of());
    }

    /** Whether the XML lists the whole chain. An empty {@code <backingStore/>} marks its end. */
    public static boolean isListedInFull(XmlElement disk) {
        return disk.child("backingStore")
                .filter(store -> store.child("source").isEmpty() || isListedInFull(store))
                .isPresent();
    }

    public Layer active() {
        return layers.get(0);
    }

    public List<Disks.Image> images() {
        return layers.stream().map(Layer::image).toList();
    }

    /** The name of a layer in libvirt's block job calls. */
    public String nameOf(int position) {
        Layer layer = layers.get(position);
        return layer.index() < 0 ? layer.source() : target + "[" + layer.index() + "]";
    }

    public BackingChain withBehind(List<Disks.Image> more) {
        return new BackingChain(
                target,
                Stream.concat(layers.stream(), more.stream().map(Layer::unnumbered))
                        .toList(),
                readOnly,
                shareable,
                mirror);
    }

    private static Optional<Mirror> mirror(XmlElement mirror) {
        return Disks.chain(mirror).stream()
                .findFirst()
                .map(image -> new Mirror(image, mirror.attribute("ready").equals(Optional.of("yes"))));
    }
}
