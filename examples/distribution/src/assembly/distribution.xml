<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>distribution</id>
  <formats>
    <format>dir</format>
    <format>zip</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>
  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <scope>runtime</scope>
    </dependencySet>
    <dependencySet>
      <!-- The launchers. -->
      <includes>
        <include>dev.cdt:cdt-cli</include>
      </includes>
      <useProjectArtifact>false</useProjectArtifact>
      <fileMode>0755</fileMode>
      <unpack>true</unpack>
      <unpackOptions>
        <includes>
          <include>bin/*</include>
        </includes>
      </unpackOptions>
    </dependencySet>
  </dependencySets>
</assembly>
