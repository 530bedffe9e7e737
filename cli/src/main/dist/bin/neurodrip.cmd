@echo off
rem Runs neurodrip. Needs Java 17 or later.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
set "HEAP="
if "%~1"=="serve" if not defined NEURODRIP_JAVA_OPTS if not defined JAVA_TOOL_OPTIONS set "HEAP=-Xms1g"
"%JAVA%" %HEAP% --add-modules jdk.incubator.vector -XX:+UseParallelGC -XX:MetaspaceSize=256m -XX:+IgnoreUnrecognizedVMOptions ^
  --enable-native-access=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow ^
  "-Dneurodrip.job=%~dp0..\neurodrip-job.jar" %NEURODRIP_JAVA_OPTS% -cp "%~dp0..\conf;%~dp0..\lib\*" io.neurodrip.cli.Main %*
exit /b %ERRORLEVEL%
