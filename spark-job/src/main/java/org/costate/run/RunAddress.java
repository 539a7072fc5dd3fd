package org.costate.run;

import java.io.Serializable;
import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.costate.cluster.SharedConfiguration;
import org.costate.results.RunDirectory;
import org.costate.storage.Folder;
import org.jspecify.annotations.Nullable;

/** A run's directory as a task can carry it. A local one needs no Hadoop configuration. */
record RunAddress(URI uri, @Nullable SharedConfiguration hadoop) implements Serializable {
    static RunAddress of(RunDirectory directory, JavaSparkContext context) {
        Folder folder = directory.folder();
        return new RunAddress(folder.uri(), folder.isLocal() ? null : SharedConfiguration.of(context));
    }

    RunDirectory open() {
        return new RunDirectory(Folder.at(uri, hadoop == null ? Configuration::new : hadoop::get));
    }
}
