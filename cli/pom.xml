<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.singlet</groupId>
    <artifactId>singlet</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>singlet-cli</artifactId>
  <description>The singlet command.</description>

  <dependencies>
    <dependency>
      <groupId>dev.singlet</groupId>
      <artifactId>singlet-calibration</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.singlet</groupId>
      <artifactId>singlet-correction</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
  </dependencies>
</project>
