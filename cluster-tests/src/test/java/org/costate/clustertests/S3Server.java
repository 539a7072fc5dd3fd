package org.costate.clustertests;

import com.amazonaws.auth.AWSStaticCredentialsProvider;
import com.amazonaws.auth.BasicAWSCredentials;
import com.amazonaws.client.builder.AwsClientBuilder.EndpointConfiguration;
import com.amazonaws.services.s3.AmazonS3;
import com.amazonaws.services.s3.AmazonS3ClientBuilder;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** S3Proxy on loopback, with its objects in memory. Endpoint, region and keys are all given, so nothing is looked up. */
final class S3Server implements AutoCloseable {
    private static final String KEY = "test-key";
    private static final String REGION = "us-east-1";

    private final String endpoint;
    private final Child process;

    S3Server(Path directory, String bucket) throws Exception {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            endpoint = "http://127.0.0.1:" + free.getLocalPort();
        }
        Path properties = Files.writeString(
                directory.resolve("s3proxy.properties"),
                String.join(
                        "\n",
                        "s3proxy.endpoint=" + endpoint,
                        "s3proxy.authorization=aws-v2-or-v4",
                        "s3proxy.identity=" + KEY,
                        "s3proxy.credential=" + KEY,
                        "s3proxy.ignore-unknown-headers=true",
                        "jclouds.provider=transient",
                        "jclouds.identity=" + KEY,
                        "jclouds.credential=" + KEY));
        process = new Child(new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-jar",
                        Path.of("target/s3proxy.jar").toAbsolutePath().toString(),
                        "--properties",
                        properties.toString())
                .directory(directory.toFile()));
        process.await("the S3 server started", () -> process.output().contains("Started Server"));
        AmazonS3 client = AmazonS3ClientBuilder.standard()
                .withEndpointConfiguration(new EndpointConfiguration(endpoint, REGION))
                .withCredentials(new AWSStaticCredentialsProvider(new BasicAWSCredentials(KEY, KEY)))
                .enablePathStyleAccess()
                .build();
        client.createBucket(bucket);
        client.shutdown();
    }

    /** Hadoop's settings for this server. As on EMR, {@code s3://} works as well as {@code s3a://}. */
    Map<String, String> settings() {
        return Map.of(
                "fs.s3.impl", "org.apache.hadoop.fs.s3a.S3AFileSystem",
                "fs.s3a.endpoint", endpoint,
                "fs.s3a.endpoint.region", REGION,
                "fs.s3a.path.style.access", "true",
                "fs.s3a.connection.ssl.enabled", "false",
                "fs.s3a.aws.credentials.provider", "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
                "fs.s3a.access.key", KEY,
                "fs.s3a.secret.key", KEY,
                "fs.s3a.fast.upload.buffer", "array");
    }

    @Override
    public void close() {
        process.close();
    }
}
