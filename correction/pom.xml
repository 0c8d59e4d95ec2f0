<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.singlet</groupId>
    <artifactId>singlet</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>singlet-correction</artifactId>
  <description>A photo and its blur in, a sharp photo out; blind estimation of a blur.</description>

  <dependencies>
    <dependency>
      <groupId>dev.singlet</groupId>
      <artifactId>singlet-lens-profiles</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
