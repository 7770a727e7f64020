package org.virtloom.connection.simulator.core;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;

/** Failures that a host file injects into a domain: {@code <sim:fail job='copy' at='40'>message</sim:fail>}. */
public final class Faults {
    /** {@code share} is how far the job gets, from 0 to 1. */
    public record Fault(String job, double share, String message) {}

    private final List<Fault> planted = new ArrayList<>();

    public void plant(XmlElement fail) {
        long percent = fail.attribute("at").flatMap(XmlNumbers::whole).orElse(0L);
        planted.add(new Fault(
                fail.attribute("job").orElse(""),
                Math.min(100, percent) / 100.0,
                fail.text().strip()));
    }

    /** Each fault occurs only once, so that a retry succeeds. */
    public Optional<Fault> take(String job) {
        Optional<Fault> next =
                planted.stream().filter(fault -> fault.job().equals(job)).findFirst();
        next.ifPresent(planted::remove);
        return next;
    }

    /** Throws if there is a fault for this job. It is for work that takes no time. */
    public void strike(String job) {
        take(job).ifPresent(fault -> {
            throw new LibvirtException(ErrorCode.OPERATION_FAILED, fault.message());
        });
    }
}
