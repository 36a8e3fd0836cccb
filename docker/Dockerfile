# From the repository's root: docker build -f docker/Dockerfile -t area-actors .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY .editorconfig global.json Directory.Build.props Directory.Packages.props README.md ./
COPY config config
COPY src src
RUN dotnet publish src/AreaActors.Cli --configuration Release --use-current-runtime -p:PublishReadyToRun=true --output artifacts/publish

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /source/artifacts/publish /app
RUN mkdir /data && chown $APP_UID /data
USER $APP_UID
WORKDIR /data
VOLUME /data
ENV ASPNETCORE_HTTP_PORTS="" ASPNETCORE_URLS=http://0.0.0.0:5080
EXPOSE 5080 4053

# The image has no curl, so bash asks.
HEALTHCHECK --interval=10s --timeout=8s --start-period=60s \
  CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/5080 && printf 'GET /health/ready HTTP/1.0\\r\\nHost: localhost\\r\\n\\r\\n' >&3 && head -n 1 <&3 | grep -q ' 200 '"]
ENTRYPOINT ["dotnet", "/app/area-actors.dll"]
CMD ["serve"]
