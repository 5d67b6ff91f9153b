# Build from the repository's root: docker build -f infra/Dockerfile .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/Orchestrator.Cli -c Release --use-current-runtime --no-self-contained -p:PublishReadyToRun=true -o /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
ENV PATH=/app:$PATH
USER $APP_UID
EXPOSE 5080
ENTRYPOINT ["orchestrator"]
CMD ["serve"]
