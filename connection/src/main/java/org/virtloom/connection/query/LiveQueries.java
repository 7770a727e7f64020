package org.virtloom.connection.query;

import org.virtloom.connection.api.domain.DetailStatistics;
import org.virtloom.connection.console.Screenshots;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.model.console.Picture;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.stats.Details;

/** Expensive reads of a running machine, which are made only while their results are visible. */
public final class LiveQueries {

    private LiveQueries() {}

    public static HostQuery<Details> details(Domain domain, boolean withHostCpus, Scheduler clock) {
        return driver -> new DetailStatistics(driver).read(domain, withHostCpus, clock);
    }

    public static HostQuery<Picture> screenshot(Domain domain) {
        return driver -> new Screenshots(driver).take(domain);
    }
}
