/** Tests with real processes: executors, YARN, HDFS and an S3 server, on loopback or in namespaces of their own. */
package org.costate.clustertests;
