@echo off
rem Runs neurodrip. Needs Java 17 or later.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
set "HEAP="
if "%~1"=="serve" set "HEAP=-Xms1g"
if defined HEAP set | findstr /i /b "NEURODRIP_JAVA_OPTS= JAVA_TOOL_OPTIONS= JDK_JAVA_OPTIONS= _JAVA_OPTIONS=" | findstr "Xm HeapSize RAM" >nul && set "HEAP="
"%JAVA%" %HEAP% --add-modules jdk.incubator.vector "@%~dp0..\conf\kernels.options" -XX:+UseParallelGC -XX:MetaspaceSize=256m -XX:+IgnoreUnrecognizedVMOptions ^
  --enable-native-access=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow ^
  "-Dneurodrip.job=%~dp0..\neurodrip-job.jar" %NEURODRIP_JAVA_OPTS% -cp "%~dp0..\conf;%~dp0..\lib\*" io.neurodrip.cli.Main %*
exit /b %ERRORLEVEL%
