<?xml version="1.0" encoding="UTF-8"?>
<!-- The release archive. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>bin</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <files>
    <file>
      <source>optbias</source>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </file>
    <file>
      <source>target/optbias-cli.jar</source>
      <outputDirectory>lib</outputDirectory>
    </file>
    <file>
      <source>target/optbias.bash</source>
      <destName>optbias</destName>
      <outputDirectory>share/bash-completion/completions</outputDirectory>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <directory>.</directory>
      <includes>
        <include>README.md</include>
        <include>LICENSE</include>
        <include>docs/**</include>
        <include>native/*.h</include>
        <include>native/*.cpp</include>
        <include>native/build</include>
        <include>plumed-inputs/**</include>
      </includes>
    </fileSet>
  </fileSets>
</assembly>
