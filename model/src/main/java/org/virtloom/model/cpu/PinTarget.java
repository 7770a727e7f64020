package org.virtloom.model.cpu;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;
import org.virtloom.model.xml.XmlPath;

/** A thread of a domain that can be pinned to host CPUs. The emulator thread has no number. */
public record PinTarget(Kind kind, int number) {
    /** The kinds of thread. */
    public enum Kind {
        VCPU,
        EMULATOR,
        IOTHREAD
    }

    /** All threads of a domain that can be pinned. */
    public static List<PinTarget> of(XmlElement domain) {
        int vcpus =
                domain.childText("vcpu").flatMap(XmlNumbers::whole).orElse(1L).intValue();
        int threads = domain.childText("iothreads")
                .flatMap(XmlNumbers::whole)
                .orElse(0L)
                .intValue();
        List<PinTarget> targets = new ArrayList<>();
        IntStream.range(0, vcpus).forEach(vcpu -> targets.add(new PinTarget(Kind.VCPU, vcpu)));
        targets.add(new PinTarget(Kind.EMULATOR, 0));
        // Threads that are not given an id take the lowest free ones.
        SortedSet<Integer> ids = new TreeSet<>();
        domain.child("iothreadids")
                .map(XmlElement::children)
                .orElse(List.of())
                .forEach(thread ->
                        thread.attribute("id").flatMap(XmlNumbers::whole).ifPresent(id -> ids.add(id.intValue())));
        for (int id = 1; ids.size() < threads; id++) {
            ids.add(id);
        }
        ids.forEach(id -> targets.add(new PinTarget(Kind.IOTHREAD, id)));
        return targets;
    }

    /** The path of its CPU set in the domain's XML. */
    public XmlPath path() {
        return new XmlPath(
                switch (kind) {
                    case VCPU -> "cputune/vcpupin[vcpu=" + number + "]/@cpuset";
                    case EMULATOR -> "cputune/emulatorpin/@cpuset";
                    case IOTHREAD -> "cputune/iothreadpin[iothread=" + number + "]/@cpuset";
                });
    }

    public Text label() {
        return Text.named("edit.pin", kind, number);
    }
}
